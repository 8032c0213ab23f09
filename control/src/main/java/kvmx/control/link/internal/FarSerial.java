package kvmx.control.link.internal;

/** The transmitter's serial port: whether its board has one, and the bytes dropped at that end. */
public record FarSerial(boolean fitted, boolean open, long lostBytes) {}
