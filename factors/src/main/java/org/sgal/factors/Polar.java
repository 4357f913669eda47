package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.Vector3;

/**
 * The rows of ranges and bearings as functions of a point q in the sensor's axes. Each method writes its errors from a
 * row on, and their derivatives by q into the first three columns of a block.
 */
final class Polar {
    private Polar() {}

    /** The unit vector along a direction, or along its part in the plane. A unit vector is kept bit for bit. */
    static Vector3 unit(Vector3 direction, boolean planar) {
        Vector3 kept = planar ? flat(direction) : direction;
        double length = kept.norm();
        Require.positive("the length of a bearing's direction", length);
        return Math.abs(length - 1) < 1e-15 ? kept : kept.times(1 / length);
    }

    static Vector3 ofAngle(double angle) {
        Require.finite("a bearing", angle);
        return Vector3.of(Math.cos(angle), Math.sin(angle), 0);
    }

    static void range(double measured, boolean planar, Vector3 q, int row, double[] error, @Nullable JacobianBlock dq) {
        Vector3 kept = planar ? flat(q) : q;
        double length = kept.norm();
        error[row] = length - measured;
        if (dq != null) {
            // At the sensor itself the range grows along any axis. Naming one lets a solver leave that place.
            dq.set(row, 0, length > 0 ? kept.times(1 / length) : Vector3.of(1, 0, 0));
        }
    }

    /** The rotation from the measured direction to q: to the left, and in space also upwards. */
    static void bearing(Vector3 measured, boolean planar, Vector3 q, double[] error, @Nullable JacobianBlock dq) {
        double level = Math.hypot(measured.x(), measured.y());
        Vector3 left = level > 0 ? Vector3.of(-measured.y() / level, measured.x() / level, 0) : Vector3.of(0, 1, 0);
        Vector3 up = measured.cross(left);
        double x = q.dot(measured), y = q.dot(left), z = planar ? 0 : q.dot(up);
        double aside = Math.sqrt(y * y + z * z), squared = x * x + aside * aside, angle = Math.atan2(aside, x);
        double cos = aside > 0 ? y / aside : 1, sin = aside > 0 ? z / aside : 0;
        error[0] = angle * cos;
        if (!planar) {
            error[1] = angle * sin;
        }
        if (dq == null) {
            return;
        }
        Vector3 outwards = left.times(cos).plus(up.times(sin));
        Vector3 along =
                squared > 0 ? outwards.times(x).minus(measured.times(aside)).times(1 / squared) : Vector3.ZERO;
        if (planar) {
            dq.set(0, 0, along.times(cos));
            return;
        }
        Vector3 around = up.times(cos).minus(left.times(sin)).times(aside > 0 ? angle / aside : x > 0 ? 1 / x : 0);
        dq.set(0, 0, along.times(cos).minus(around.times(sin)));
        dq.set(1, 0, along.times(sin).plus(around.times(cos)));
    }

    private static Vector3 flat(Vector3 vector) {
        return Vector3.of(vector.x(), vector.y(), 0);
    }
}
