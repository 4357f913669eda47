package org.sgal.calibration;

/** A fault of a log that a calibration has tested and found. Its warnings give the remedy. More may be added. */
public enum Cause {
    /** The quaternions are in another order, or conjugated. */
    QUATERNION_CONVENTION,
    /** The poses are of the world as the body sees it. */
    INVERSE_POSES,
    /** The axes are left-handed. */
    MIRRORED_AXIS,
    /** Some columns have the wrong sign. */
    FLIPPED_SIGN,
    /** The positions are not in metres. */
    WRONG_UNIT,
    /** Gravity was taken out of the accelerometer's readings. */
    MISSING_GRAVITY,
    /** The gyroscope reads too much or too little. The result allows for it. */
    GYROSCOPE_SCALE,
    /** The accelerometer reads too much or too little. The result allows for it. */
    ACCELEROMETER_SCALE,
    /** Wheel odometry turns too much or too little. The result allows for it. */
    TURNING_SCALE,
    /** The poses are of stations, which show no clock offset. */
    STILL_POSES,
    /** Three angle columns are in another Euler order, or are a rotation vector. */
    ANGLE_CONVENTION
}
