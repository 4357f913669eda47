/**
 * Runs the stages of a calibration, whose packages depend on each other in this order: statistics, signal, pairwise,
 * sensors, checks, uncertainty. In a pair, the <em>body</em> is the log that is interpolated, an IMU or the denser
 * trajectory, and the <em>sensor</em> is the other. A <em>turn</em> is a relative rotation, and a <em>move</em> a
 * displacement.
 */
@NullMarked
package org.sgal.calibration.internal;

import org.jspecify.annotations.NullMarked;
