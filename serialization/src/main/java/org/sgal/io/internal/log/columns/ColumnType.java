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
    /** Of a rotation vector or of Euler angles. An export's layout or the user says which. */
    RX,
    RY,
    RZ,
    /** Three angles whose names give no axes. */
    ANGLE_1,
    ANGLE_2,
    ANGLE_3,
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
    /** Zero in a ROS message whose covariance is not known. */
    COVARIANCE_TYPE,
    /** The day, beside a time of day. */
    DATE,
    /** The GPS week, beside the time of the week. */
    WEEK,
    /** The velocity along the axes of the position. */
    VX,
    VY,
    VZ,
    V_EAST,
    V_NORTH,
    V_UP,
    V_DOWN,
    /** Zero if the velocity was not measured. */
    VELOCITY_VALID,
    SIGMA_V_EAST,
    SIGMA_V_NORTH,
    SIGMA_VX,
    SIGMA_VY,
    SIGMA_VZ,
    SIGMA_X,
    SIGMA_Y,
    SIGMA_Z,
    SIGMA_EAST,
    SIGMA_NORTH,
    SIGMA_HORIZONTAL;

    /** Whether it is ignored, whatever its unit and however often it is named, beside a whole pose or IMU sample. */
    public boolean isSupplementary() {
        return compareTo(AZ) > 0;
    }

    boolean isSigma() {
        return compareTo(SIGMA_V_EAST) >= 0;
    }

    /** The types from this one to {@code last}. */
    public List<ColumnType> through(ColumnType last) {
        List<ColumnType> all = Arrays.asList(values());
        return all.subList(all.indexOf(this), all.indexOf(last) + 1);
    }
}
