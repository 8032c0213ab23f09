/** What a tune must know of the circuits that measure for it. */
@NullMarked
package kvmx.control.tuning.internal;

import org.jspecify.annotations.NullMarked;
