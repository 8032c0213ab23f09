/** The link as the receiver's other packages see it. */
@NullMarked
package kvmx.control.link.internal;

import org.jspecify.annotations.NullMarked;
