/** Pieces of messages that are not offered. */
@NullMarked
package kvmx.control.text.internal;

import org.jspecify.annotations.NullMarked;
