/** The calibration that each end keeps. */
@NullMarked
package kvmx.control.state.internal;

import org.jspecify.annotations.NullMarked;
