/** The serial port that the link carries. */
@NullMarked
package kvmx.control.serial.internal;

import org.jspecify.annotations.NullMarked;
