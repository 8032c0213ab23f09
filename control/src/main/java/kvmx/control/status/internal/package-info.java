/** The one table of readings, and the status that is built by it. */
@NullMarked
package kvmx.control.status.internal;

import org.jspecify.annotations.NullMarked;
