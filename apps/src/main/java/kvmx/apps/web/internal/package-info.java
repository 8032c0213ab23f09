/** What a unit's web server shares with the fleet's, and with the command line. */
@NullMarked
package kvmx.apps.web.internal;

import org.jspecify.annotations.NullMarked;
