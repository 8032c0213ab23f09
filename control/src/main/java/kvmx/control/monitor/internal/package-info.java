/** Video timings, and the monitor's EDID on its way to the computer. */
@NullMarked
package kvmx.control.monitor.internal;

import org.jspecify.annotations.NullMarked;
