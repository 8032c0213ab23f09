/** What the input classes share with the rest of kvmx, and do not offer. */
@NullMarked
package kvmx.control.input.internal;

import org.jspecify.annotations.NullMarked;
