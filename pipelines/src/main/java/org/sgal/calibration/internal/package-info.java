/** The stages of a calibration. The body is the log that can be evaluated at any time, an IMU or the denser trajectory; the sensor is the other one. */
@NullMarked
package org.sgal.calibration.internal;

import org.jspecify.annotations.NullMarked;
