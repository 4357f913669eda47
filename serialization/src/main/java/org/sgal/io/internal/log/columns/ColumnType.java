package org.sgal.io.internal.log.columns;

import java.util.Arrays;
import java.util.List;

/** What a column holds. */
public enum ColumnType {
    TIME,
    /** The second half of a ROS stamp. */
    NANOSECONDS,
    X,
    Y,
    Z,
    QX,
    QY,
    QZ,
    QW,
    ROLL,
    PITCH,
    YAW,
    R11,
    R12,
    R13,
    R21,
    R22,
    R23,
    R31,
    R32,
    R33,
    WX,
    WY,
    WZ,
    AX,
    AY,
    AZ,
    /** Of a rotation vector or of Euler angles. Only an export's layout tells which. */
    RX,
    RY,
    RZ,
    LATITUDE,
    LONGITUDE,
    HEIGHT,
    EAST,
    NORTH,
    UP,
    DOWN,
    /** Another name for the yaw of a planar pose. */
    HEADING,
    /** Below zero in a ROS message without a fix. */
    FIX_STATUS,
    SIGMA_X,
    SIGMA_Y,
    SIGMA_Z,
    SIGMA_EAST,
    SIGMA_NORTH,
    SIGMA_HORIZONTAL;

    /** Whether it is passed over, whatever its unit and however often it is named, beside a whole pose or IMU sample. */
    public boolean isSupplementary() {
        return compareTo(AZ) > 0;
    }

    boolean isSigma() {
        return compareTo(SIGMA_X) >= 0;
    }

    /** The types from this one to {@code last}. */
    public List<ColumnType> through(ColumnType last) {
        List<ColumnType> all = Arrays.asList(values());
        return all.subList(all.indexOf(this), all.indexOf(last) + 1);
    }
}
