/** Trajectories and IMU logs as tables. Not API. */
@NullMarked
package internal.log;

import org.jspecify.annotations.NullMarked;
