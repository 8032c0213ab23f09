/** The rows of settings that optional parts bring. */
@NullMarked
package kvmx.control.settings.internal;

import org.jspecify.annotations.NullMarked;
