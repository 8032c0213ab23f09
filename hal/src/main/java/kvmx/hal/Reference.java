package kvmx.hal;

/**
 * The voltage that is a converter's full scale.
 *
 * @param tolerance how far it may be off, as a share: 0.05 for 5 %
 */
public record Reference(double volts, double tolerance) {}
