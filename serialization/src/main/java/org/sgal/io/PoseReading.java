package org.sgal.io;

import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;

/**
 * What a trajectory's seven numbers mean. The name starts with the order of the quaternion. {@code CONJUGATED} undoes
 * a conjugated rotation, such as a JPL quaternion. {@code INVERSE} undoes an inverted pose: the pose of the world
 * in the body.
 */
public enum PoseReading {
    /** The body in the world, with w last, as in TUM files. */
    XYZW(false, false, false),
    /** The body in the world, with w first, as in EuRoC files. */
    WXYZ(true, false, false),
    /** The body's position in the world, but the opposite rotation, with w last. */
    XYZW_CONJUGATED(false, true, false),
    /** The body's position in the world, but the opposite rotation, with w first. */
    WXYZ_CONJUGATED(true, true, false),
    /** The world in the body, with w last. */
    XYZW_INVERSE(false, false, true),
    /** The world in the body, with w first. */
    WXYZ_INVERSE(true, false, true),
    /** The world's origin in the body, but the body's rotation in the world, with w last. */
    XYZW_CONJUGATED_INVERSE(false, true, true),
    /** The world's origin in the body, but the body's rotation in the world, with w first. */
    WXYZ_CONJUGATED_INVERSE(true, true, true);

    private final boolean wFirst;
    private final boolean conjugated;
    private final boolean inverse;

    PoseReading(boolean wFirst, boolean conjugated, boolean inverse) {
        this.wFirst = wFirst;
        this.conjugated = conjugated;
        this.inverse = inverse;
    }

    /** This reading for a rotation that was not written as a quaternion. */
    PoseReading withoutOrder() {
        if (inverse) return conjugated ? XYZW_CONJUGATED_INVERSE : XYZW_INVERSE;
        return conjugated ? XYZW_CONJUGATED : XYZW;
    }

    /** The body's pose, from the numbers of a row taken as {@link #XYZW}. */
    SGal3 apply(SGal3 asWritten) {
        if (this == XYZW) return asWritten;
        double[] q = asWritten.rotation().quaternion();
        SO3 rotation = wFirst ? SO3.ofQuaternion(q[1], q[2], q[3], q[0]) : asWritten.rotation();
        SGal3 pose = SGal3.ofPose(conjugated ? rotation.inverse() : rotation, asWritten.position());
        return inverse ? pose.inverse() : pose;
    }

    /** Interpolates between the poses that two rows stand for, and returns the result as a row would hold it. */
    SGal3 interpolate(SGal3 fromAsWritten, SGal3 toAsWritten, double fraction) {
        SGal3 between = apply(fromAsWritten).interpolate(apply(toAsWritten), fraction);
        SGal3 pose = inverse ? between.inverse() : between;
        SO3 rotation = conjugated ? pose.rotation().inverse() : pose.rotation();
        double[] q = rotation.quaternion();
        return SGal3.ofPose(wFirst ? SO3.ofQuaternion(q[3], q[0], q[1], q[2]) : rotation, pose.position());
    }
}
