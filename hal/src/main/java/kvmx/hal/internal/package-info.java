/** What the daemon and the simulator share. It is not offered to other programs. */
@NullMarked
package kvmx.hal.internal;

import org.jspecify.annotations.NullMarked;
