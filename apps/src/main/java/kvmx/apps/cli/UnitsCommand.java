package kvmx.apps.cli;

import java.io.IOException;
import java.util.List;
import kvmx.control.text.Refusal;
import picocli.CommandLine.Option;

/** A command about one unit, or many. */
abstract class UnitsCommand extends UnitCommand {
  @Option(
      names = "--all",
      description = "Every unit. Or repeat --id, or give it a pattern such as 'floor2-*'.")
  boolean all;

  abstract int run(Client client, Selection units, Terminal terminal)
      throws IOException, InterruptedException;

  @Override
  int run(Terminal terminal) throws IOException, InterruptedException {
    if (all && !ids.isEmpty()) {
      throw new Refusal("--all and --id are both given: choose one");
    }
    Selection units = new Selection(all ? List.of("*") : ids);
    if (!units.isMany()) {
      return super.run(terminal);
    }
    prepare();
    try (Client client = new Client(broker.broker(terminal))) {
      return run(client, units, terminal);
    }
  }
}
