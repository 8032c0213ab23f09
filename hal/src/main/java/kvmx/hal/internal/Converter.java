package kvmx.hal.internal;

import java.util.HexFormat;

/** A DAC or an ADC on a board: which part it is, and how the Pi reaches it. */
public record Converter(String part, Port port) {
  /** A way to reach a converter. As text, it names it in a table of wiring. */
  public sealed interface Port {}

  /** An address on the board's I²C bus. */
  public record I2c(int address) implements Port {
    @Override
    public String toString() {
      return "0x" + HexFormat.of().withUpperCase().toHexDigits((byte) address);
    }
  }

  /** What a bare address meant in 0.1.0, which had one DAC and one ADC. */
  public static Converter at(int address) {
    return new Converter(address >= 0x60 ? "MCP4728" : "ADS1115", new I2c(address));
  }

  /** Its I²C address. */
  public int address() {
    return ((I2c) port).address();
  }
}
