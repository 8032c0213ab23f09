package kvmx.apps.cli;

import kvmx.apps.Exit;
import kvmx.apps.Version;
import picocli.CommandLine.Command;

@Command(name = "version", description = "Print the version.")
final class VersionCommand extends Subcommand {
  @Override
  int run(Terminal terminal) {
    terminal.out().println("kvmx " + Version.NUMBER);
    return Exit.DONE;
  }
}
