/** Trajectories and IMU logs as tables. Not API. */
@NullMarked
package org.sgal.io.internal.log;

import org.jspecify.annotations.NullMarked;
