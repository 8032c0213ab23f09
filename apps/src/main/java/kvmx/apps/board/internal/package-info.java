/** Parts of a board file that are not offered. */
@NullMarked
package kvmx.apps.board.internal;

import org.jspecify.annotations.NullMarked;
