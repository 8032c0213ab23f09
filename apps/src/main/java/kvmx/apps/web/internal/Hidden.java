package kvmx.apps.web.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import kvmx.control.text.Document;

/** Settings that keep the computer's picture off the screen, however well it is tuned. */
public final class Hidden {
  private Hidden() {}

  public static Optional<String> why(Document status) {
    for (String name : List.of("output", "video")) {
      if (Objects.equals(status.get("settings." + name), false)) {
        return Optional.of(name + " off");
      }
    }
    return List.of("", "video").contains(status.text("settings.pattern"))
        ? Optional.empty()
        : Optional.of("test pattern");
  }
}
