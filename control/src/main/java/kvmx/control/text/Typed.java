package kvmx.control.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads values as people type them: {@code 1,5}, {@code +2dB}, {@code 400 ft}, {@code on}. */
public final class Typed {
  private static final double METRES_PER_FOOT = 0.3048;
  private static final Pattern NUMBER =
      Pattern.compile(
          "([+-]?) ?(\\d{1,12}(?:[.,]\\d{0,20})?|[.,]\\d{1,20})(e[+-]?\\d{1,2})? *([^\\d.,]*)");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
  private static final Pattern DOTTED_THOUSANDS =
      Pattern.compile("[1-9]\\.\\d00"); // as in 1.000 ft
  private static final Map<String, Map<String, Double>> OTHER_UNITS =
      Map.of(
          "m",
          Map.of(
              "metre",
              1.0,
              "metres",
              1.0,
              "meter",
              1.0,
              "meters",
              1.0,
              "ft",
              METRES_PER_FOOT,
              "feet",
              METRES_PER_FOOT,
              "foot",
              METRES_PER_FOOT,
              "'",
              METRES_PER_FOOT),
          "V",
          Map.of("mv", 0.001),
          "ohms",
          Map.of("ohm", 1.0, "ω", 1.0));

  private Typed() {}

  /** A finite number in the given unit, from a number or from text. */
  public static double number(String name, @Nullable Object value, String unit) {
    return number(name, value, unit, "write it like " + ("1.5 " + unit).strip());
  }

  private static double number(String name, @Nullable Object value, String unit, String cure) {
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    Matcher parts = NUMBER.matcher(tidy(value));
    if (!(value instanceof String) || !parts.matches()) {
      throw new Refusal(
          name
              + " is "
              + Words.quote(value)
              + ", which is not a number: "
              + (unit.equals("m") ? "write it like 120, 120m or 400 ft" : cure));
    }
    String digits = parts.group(2);
    if (THOUSANDS.matcher(digits).matches()
        || (unit.equals("m") && DOTTED_THOUSANDS.matcher(digits).matches())) {
      throw new Refusal(
          name
              + " is "
              + Words.quote(value)
              + ", which could mean two things: write "
              + digits.replaceAll("[.,]", "")
              + " or "
              + Words.number(Double.parseDouble(digits.replace(',', '.')), 3));
    }
    String typedUnit = parts.group(4);
    Double factor =
        typedUnit.isEmpty() || typedUnit.equalsIgnoreCase(unit)
            ? Double.valueOf(1)
            : OTHER_UNITS.getOrDefault(unit, Map.of()).get(typedUnit);
    if (factor == null) {
      throw new Refusal(
          name
              + " is "
              + Words.quote(value)
              + ", whose unit does not fit: "
              + (unit.isEmpty()
                  ? "give a bare number"
                  : "give it in " + (unit.equals("m") ? "m or ft" : unit)));
    }
    return Double.parseDouble(
            parts.group(1) + digits.replace(',', '.') + Objects.toString(parts.group(3), ""))
        * factor;
  }

  /** The same, within a range. */
  public static double number(
      String name, @Nullable Object value, String unit, double min, double max) {
    String suffix = unit.isEmpty() ? "" : " " + unit;
    String cure =
        "give a value from " + Words.number(min, 4) + " to " + Words.number(max, 4) + suffix;
    double number = number(name, value, unit, cure);
    if (number < min || number > max) {
      throw new Refusal(name + " is " + Words.number(number, 4) + suffix + ": " + cure);
    }
    return number;
  }

  public static boolean onOrOff(String name, @Nullable Object value) {
    return switch (tidy(value)) {
      case "true", "on", "yes", "1" -> true;
      case "false", "off", "no", "0" -> false;
      default -> throw new Refusal(name + " is " + Words.quote(value) + ": use true or false");
    };
  }

  /** One of some names, in its own spelling, whatever the case and the spaces. */
  public static String choice(String name, @Nullable Object value, Collection<String> choices) {
    String typed = tidy(value).replaceAll("[ ._-]", "");
    return choices.stream()
        .filter(choice -> choice.equalsIgnoreCase(typed))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    name + " is " + Words.quote(value) + ": " + Words.suggest(typed, choices)));
  }

  /** One of some products. A near name may be another product, so it is never taken for a typo. */
  public static String product(String name, @Nullable Object value, Collection<String> products) {
    try {
      return choice(name, value, products);
    } catch (Refusal unknown) {
      throw new Refusal(
          name
              + " is "
              + Words.quote(value)
              + ", which kvmx does not support: use one of "
              + String.join(", ", products));
    }
  }

  /** Phones and word processors put in their own minus signs, spaces and full-width letters. */
  public static String tidy(@Nullable Object value) {
    String text = String.valueOf(value);
    boolean ascii =
        text.chars().allMatch(each -> each < 0x80); // which spares loading Unicode's tables
    return (ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFKC))
        .replace('\u2212', '-')
        .replace('\u2013', '-')
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
