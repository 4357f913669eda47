package org.sgal.io.internal.g2o;

import java.util.Arrays;
import org.sgal.graph.Components;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;

/** The forms in which a line gives a vertex's value or an edge's measurement. */
enum ValueFormat {
    NONE(0),
    XY(2),
    XYZ(3),
    BEARING(1),
    BEARING_RANGE(2),
    XY_HEADING(3),
    XYZ_QUATERNION(Frames.POSE_SIZE),
    XYZ_ROLL_PITCH_YAW(6),
    FRAME(Frames.SIZE),
    QUATERNION_W_FIRST(4),
    /** A direction in the world, then as the body sees it. */
    TWO_DIRECTIONS(6),
    PLANE(4),
    PLANE_AND_COLOUR(7),
    NUMBER(1),
    NUMBER_AND_WEIGHT(2);

    final int numbers;

    ValueFormat(int numbers) {
        this.numbers = numbers;
    }

    /** The components that such a vertex has, and such an edge measures. */
    Components components() {
        return switch (this) {
            case NONE, PLANE_AND_COLOUR, NUMBER, NUMBER_AND_WEIGHT -> Components.NONE;
            case QUATERNION_W_FIRST, TWO_DIRECTIONS -> Components.ROTATION;
            case XY, BEARING, BEARING_RANGE -> Components.PLANAR_POINT;
            case XYZ, PLANE -> Components.POINT;
            case XY_HEADING -> Components.PLANAR;
            case XYZ_QUATERNION, XYZ_ROLL_PITCH_YAW -> Components.POSE;
            case FRAME -> Components.ALL;
        };
    }

    /** Where the quaternion starts among the numbers, or −1. */
    int quaternionAt() {
        if (this == QUATERNION_W_FIRST) return 0;
        return this == XYZ_QUATERNION || this == FRAME ? Frames.QUATERNION : -1;
    }

    /** How many triples at the start of the numbers are directions. */
    int directions() {
        return this == TWO_DIRECTIONS ? 2 : this == PLANE || this == PLANE_AND_COLOUR ? 1 : 0;
    }

    SGal3 toFrame(double[] x) {
        return switch (this) {
            case XY -> SGal3.ofPosition(Vector3.of(x[0], x[1], 0));
            case XYZ -> SGal3.ofPosition(Vector3.fromArray(x, 0));
            case XY_HEADING -> SGal3.ofPlanarPose(x[0], x[1], x[2]);
            case XYZ_ROLL_PITCH_YAW -> SGal3.ofPose(SO3.ofRollPitchYaw(x[3], x[4], x[5]), Vector3.fromArray(x, 0));
            case XYZ_QUATERNION, FRAME -> SGal3.fromArray(Arrays.copyOf(x, Frames.SIZE), 0);
            case QUATERNION_W_FIRST -> SGal3.ofPose(SO3.ofQuaternion(x[1], x[2], x[3], x[0]), Vector3.ZERO);
            default -> throw new IllegalStateException(this + " is no pose");
        };
    }

    /** Whether these numbers say all that there is to say of the frame. */
    boolean holds(SGal3 frame) {
        double[] x = frame.toArray();
        boolean still = x[7] == 0 && x[8] == 0 && x[9] == 0 && x[Frames.TIME] == 0;
        boolean upright = x[3] == 0 && x[4] == 0 && x[5] == 0;
        return switch (this) {
            case XY, BEARING, BEARING_RANGE -> still && upright && x[2] == 0;
            case XYZ -> still && upright;
            case XY_HEADING -> still && Frames.isPlanar(x, 0);
            case XYZ_QUATERNION, XYZ_ROLL_PITCH_YAW -> still;
            case FRAME, TWO_DIRECTIONS -> true;
            default -> false;
        };
    }

    /** Puts the frame's numbers at the start of an array of {@link Frames#SIZE}. */
    void fromFrame(SGal3 frame, double[] x) {
        frame.toArray(x, 0);
        double qx = x[3], qy = x[4], qz = x[5], qw = x[6];
        if (this == XY_HEADING) {
            x[2] = 2 * (qw < 0 ? Math.atan2(-qz, -qw) : Math.atan2(qz, qw));
        } else if (this == BEARING || this == BEARING_RANGE) {
            double range = Math.hypot(x[0], x[1]);
            x[0] = Math.atan2(x[1], x[0]);
            x[1] = range;
        } else if (this == XYZ_ROLL_PITCH_YAW) {
            // The half sum and half difference of yaw and roll stay accurate where the pitch nears a right angle.
            double sum = Math.atan2(qz + qx, qw - qy);
            double difference = Math.atan2(qz - qx, qw + qy);
            x[3] = Math.IEEEremainder(sum - difference, 2 * Math.PI);
            x[4] = 2 * Math.atan2(Math.hypot(qz - qx, qw + qy), Math.hypot(qz + qx, qw - qy)) - Math.PI / 2;
            x[5] = Math.IEEEremainder(sum + difference, 2 * Math.PI);
        }
    }
}
