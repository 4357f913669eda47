package org.sgal.io.internal.log;

import java.util.Arrays;
import java.util.List;

/** What a column holds. */
enum Role {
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
    AZ;

    /** The roles from this one to {@code last}. */
    List<Role> through(Role last) {
        List<Role> all = Arrays.asList(values());
        return all.subList(all.indexOf(this), all.indexOf(last) + 1);
    }
}
