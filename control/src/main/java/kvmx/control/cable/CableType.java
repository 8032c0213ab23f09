package kvmx.control.cable;

import java.util.List;
import kvmx.control.text.Typed;
import org.jspecify.annotations.Nullable;

/**
 * A kind of cable, at 20 °C.
 *
 * @param ohmsPerMetre both wires of a pair, twist included
 * @param lossDbPerMetre typical, not the standard's limit, at the 25 MHz of the tone
 */
public record CableType(String name, double ohmsPerMetre, double lossDbPerMetre) {
  public static final double LONGEST_METRES = 600;
  public static final CableType CAT5E = new CableType("cat5e", 0.171, 0.0898);
  public static final List<CableType> KNOWN =
      List.of(
          new CableType("cat5", 0.171, 0.0898),
          CAT5E,
          new CableType("cat6", 0.136, 0.082),
          new CableType("cat6a", 0.136, 0.082),
          new CableType("patch", 0.27, 0.121),
          new CableType("cca", 0.2565, 0.0898));

  private static final double TERMINATIONS_OHMS = 200;

  /** The type that a person means by this name. */
  public static CableType named(String key, @Nullable Object typed) {
    String spelt = Typed.tidy(typed).replaceFirst("[ _-]?cord$", "").replace("category", "cat");
    String name = Typed.product(key, spelt, KNOWN.stream().map(CableType::name).toList());
    return KNOWN.stream().filter(type -> type.name.equals(name)).findFirst().orElseThrow();
  }

  /** What a loop's resistance costs between two 100 Ω terminations. */
  public static double dcLossDb(double loopOhms) {
    return 20 * Math.log10(1 + loopOhms / TERMINATIONS_OHMS);
  }

  public double metres(double loopOhms) {
    return loopOhms / ohmsPerMetre;
  }

  /** How far the tone falls below DC, which is what the equalizer must put back. */
  public double boostNeededDb(double metres, double lossScale) {
    return Math.max(0, metres * lossDbPerMetre * lossScale - dcLossDb(metres * ohmsPerMetre));
  }
}
