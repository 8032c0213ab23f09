package kvmx.benchmarks;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kvmx.control.text.Words;

/** Errors in dB against length, on a log scale, as SVG. */
final class Plot {
  private static final List<String> COLOURS = List.of("#b45309", "#7c3aed", "#59616e", "#0b62d6");

  private Plot() {}

  static String of(int[] metres, Map<String, List<Double>> series) {
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 320' font-family='sans-serif'"
                + " font-size='13'>\n"
                + "<rect width='760' height='320' fill='#fff'/>\n");
    svg.append(
        text(
            50,
            20,
            "start",
            "#000",
            "Worst flatness error in dB, against metres of cable (simulated)"));
    for (double db : new double[] {0.03, 0.1, 0.35, 1, 3, 10}) {
      svg.append(
              "<path d='M50 "
                  + y(db)
                  + "H554' stroke='"
                  + (db == 0.35 ? "#12733f' stroke-dasharray='5 4" : "#ddd")
                  + "'/>\n")
          .append(text(44, y(db) + 4, "end", "#555", Words.number(db, 2)));
    }
    IntStream.rangeClosed(0, 6)
        .forEach(
            tick ->
                svg.append(text(x(30 * tick), 308, "middle", "#555", Integer.toString(30 * tick))));
    svg.append(text(56, y(0.35) - 5, "start", "#12733f", "the limit"));
    Iterator<String> colours = COLOURS.iterator();
    series.forEach(
        (name, values) -> {
          String colour = colours.next();
          String points =
              IntStream.range(0, metres.length)
                  .mapToObj(i -> x(metres[i]) + "," + y(values.get(i)))
                  .collect(Collectors.joining(" "));
          svg.append(
                  "<polyline points='"
                      + points
                      + "' fill='none' stroke='"
                      + colour
                      + "' stroke-width='2.5'/>\n")
              .append(text(562, y(values.get(values.size() - 1)) + 4, "start", colour, name));
        });
    return svg.append("</svg>\n").toString();
  }

  private static long x(int metres) {
    return Math.round(50 + 2.8 * metres);
  }

  private static long y(double db) {
    return Math.round(140 - 95 * Math.log10(Math.max(0.03, db)));
  }

  private static String text(long x, long y, String anchor, String colour, String text) {
    return "<text x='"
        + x
        + "' y='"
        + y
        + "' text-anchor='"
        + anchor
        + "' fill='"
        + colour
        + "'>"
        + text
        + "</text>\n";
  }
}
