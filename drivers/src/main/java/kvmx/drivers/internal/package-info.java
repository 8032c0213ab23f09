/** What the drivers share with the daemon. It is not offered to other programs. */
@NullMarked
package kvmx.drivers.internal;

import org.jspecify.annotations.NullMarked;
