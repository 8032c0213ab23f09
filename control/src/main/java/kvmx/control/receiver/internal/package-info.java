/** What a receiver is built from, beyond the released types. */
@NullMarked
package kvmx.control.receiver.internal;

import org.jspecify.annotations.NullMarked;
