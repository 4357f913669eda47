package org.sgal.calibration;

import org.sgal.lie.Vector3;

/**
 * The sigmas of a pose, along and about the axes of the frame in which it is given.
 *
 * @param translation in metres or the reference's unit
 * @param rotation in radians
 */
public record PoseSigmas(Vector3 translation, Vector3 rotation) {}
