package kvmx.apps.board;

import java.util.List;
import java.util.function.BiFunction;
import kvmx.drivers.Ads1115;
import kvmx.drivers.Mcp4728;
import kvmx.drivers.internal.AdcChip;
import kvmx.drivers.internal.DacChip;
import kvmx.hal.Clock;
import kvmx.hal.I2cDevice;

/** Every DAC and ADC that a board file may name. The simulator finds its model by the same name. */
final class Catalogue {
  static final List<Row<DacChip>> DACS =
      List.of(
          new Row<>(
              "MCP4728",
              List.of("A", "B", "C", "D"),
              Mcp4728.fullScaleVolts(1),
              0x60,
              0x67,
              Mcp4728::new));
  static final List<Row<AdcChip>> ADCS =
      List.of(new Row<>("ADS1115", List.of("0", "1", "2", "3"), 3.3, 0x48, 0x4B, Ads1115::new));

  /**
   * One part.
   *
   * @param channels as a board file names them
   * @param topVolts the most that it can put out or take in
   */
  record Row<T>(
      String part,
      List<String> channels,
      double topVolts,
      int firstAddress,
      int lastAddress,
      BiFunction<I2cDevice, Clock, T> driver) {}

  private Catalogue() {}

  static <T> Row<T> find(List<Row<T>> rows, String part) {
    return rows.stream().filter(row -> row.part.equals(part)).findFirst().orElseThrow();
  }
}
