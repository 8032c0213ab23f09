package kvmx.control.input;

import java.util.HexFormat;

/** The three functions that every gadget has, and what each declares to the computer. */
public enum HidFunction {
  /** The boot keyboard, with every usage up to the modifiers allowed in its six slots. */
  KEYBOARD(
      8,
      1,
      "05010906a101" // Generic Desktop, Keyboard
          + "050719e029e715002501750195088102" // eight modifier bits
          + "950175088101" // a reserved byte
          + "050819012905950575019102950175039101" // five lights, padded to a byte
          + "050719002ae700150026e700950675088100" // six keys
          + "c0"),

  /** Its first three bytes are the boot mouse's. */
  MOUSE(
      5,
      2,
      "05010902a1010901a100" // Generic Desktop, Mouse, Pointer
          + "05091901290515002501950575018102950175038101" // five buttons, padded to a byte
          + "05010930093109381581257f750895038106" // X, Y, wheel
          + "050c0a380295018106" // pan
          + "c0c0"),

  /** One consumer key at a time. */
  MEDIA(
      2,
      0,
      "050c0901a101" // Consumer Control
          + "19002aff03150026ff03751095018100" // a usage in 16 bits
          + "c0");

  private final int reportBytes;
  private final int bootProtocol;
  private final String descriptor;

  HidFunction(int reportBytes, int bootProtocol, String descriptor) {
    this.reportBytes = reportBytes;
    this.bootProtocol = bootProtocol;
    this.descriptor = descriptor;
  }

  public int reportBytes() {
    return reportBytes;
  }

  /** The interface protocol by which a BIOS knows it; 0 if it is no boot device. */
  public int bootProtocol() {
    return bootProtocol;
  }

  public byte[] reportDescriptor() {
    return HexFormat.of().parseHex(descriptor);
  }
}
