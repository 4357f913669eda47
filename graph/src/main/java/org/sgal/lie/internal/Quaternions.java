package org.sgal.lie.internal;

/** Unit quaternions, stored {@code x y z w} at an offset. An output may be one of the inputs. */
public final class Quaternions {
    /** Rounding alone leaves a squared norm this close to one. Such input is kept bit for bit. */
    private static final double UNIT_TOLERANCE = 2e-15;

    /** Below this squared tangent of the half angle, the arctangent's series is exact in doubles. */
    private static final double ARCTANGENT_SERIES_LIMIT = 0.01;

    private Quaternions() {}

    /** Scales a user's quaternion to unit length, or refuses one that has no direction. */
    public static void normalize(double[] q, int at) {
        double x = q[at], y = q[at + 1], z = q[at + 2], w = q[at + 3];
        if (Math.abs(x * x + y * y + z * z + w * w - 1) <= UNIT_TOLERANCE) {
            return;
        }
        double largest = Math.max(Math.max(Math.abs(x), Math.abs(y)), Math.max(Math.abs(z), Math.abs(w)));
        if (largest == 0 || !Double.isFinite(largest)) {
            throw new IllegalArgumentException("the quaternion " + x + " " + y + " " + z + " " + w
                    + " is no rotation: it must be finite and not zero (no rotation at all is 0 0 0 1)");
        }
        x /= largest;
        y /= largest;
        z /= largest;
        w /= largest;
        double norm = Math.sqrt(x * x + y * y + z * z + w * w);
        q[at] = x / norm;
        q[at + 1] = y / norm;
        q[at + 2] = z / norm;
        q[at + 3] = w / norm;
    }

    /** {@code out = a b} for sign 1 and {@code a⁻¹ b} for sign −1, pulled back to unit length. */
    public static void multiply(double[] a, int i, double sign, double[] b, int j, double[] out, int at) {
        double ax = sign * a[i], ay = sign * a[i + 1], az = sign * a[i + 2], aw = a[i + 3];
        double bx = b[j], by = b[j + 1], bz = b[j + 2], bw = b[j + 3];
        double x = aw * bx + ax * bw + (ay * bz - az * by);
        double y = aw * by + ay * bw + (az * bx - ax * bz);
        double z = aw * bz + az * bw + (ax * by - ay * bx);
        double w = aw * bw - (ax * bx + ay * by + az * bz);
        // One Newton step of 1/sqrt is exact this near one, and stops drift over long products.
        double scale = 1.5 - 0.5 * (x * x + y * y + z * z + w * w);
        out[at] = scale * x;
        out[at + 1] = scale * y;
        out[at + 2] = scale * z;
        out[at + 3] = scale * w;
    }

    /** Rotates {@code (x, y, z)} by q for sign 1 and by its inverse for sign −1. */
    public static void rotate(double[] q, int i, double sign, double x, double y, double z, double[] out, int at) {
        double qx = q[i], qy = q[i + 1], qz = q[i + 2], qw = sign * q[i + 3];
        double tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
        out[at] = x + qw * tx + (qy * tz - qz * ty);
        out[at + 1] = y + qw * ty + (qz * tx - qx * tz);
        out[at + 2] = z + qw * tz + (qx * ty - qy * tx);
    }

    /** The row-major matrix of q for sign 1 and of its inverse for sign −1. */
    public static void toMatrix(double[] q, int i, double sign, double[] out, int at) {
        double x = q[i], y = q[i + 1], z = q[i + 2], w = sign * q[i + 3];
        out[at] = 1 - 2 * (y * y + z * z);
        out[at + 1] = 2 * (x * y - w * z);
        out[at + 2] = 2 * (x * z + w * y);
        out[at + 3] = 2 * (x * y + w * z);
        out[at + 4] = 1 - 2 * (x * x + z * z);
        out[at + 5] = 2 * (y * z - w * x);
        out[at + 6] = 2 * (x * z - w * y);
        out[at + 7] = 2 * (y * z + w * x);
        out[at + 8] = 1 - 2 * (x * x + y * y);
    }

    /** The rotation vector of q, of norm at most π. */
    public static void log(double[] q, int i, double[] out, int at) {
        double x = q[i], y = q[i + 1], z = q[i + 2];
        double scale = angleOverSine(x * x + y * y + z * z, q[i + 3]);
        out[at] = scale * x;
        out[at + 1] = scale * y;
        out[at + 2] = scale * z;
    }

    /** The factor that turns a quaternion's vector part, of the given squared norm, into the rotation vector. */
    public static double angleOverSine(double sineSquared, double w) {
        if (sineSquared < ARCTANGENT_SERIES_LIMIT * w * w) {
            double inverse = 1 / w;
            double t = sineSquared * inverse * inverse;
            double t2 = t * t;
            double head = 1 - t * (1.0 / 3) + t2 * (1.0 / 5 - t * (1.0 / 7));
            double tail = 1.0 / 9 - t * (1.0 / 11) + t2 * (1.0 / 13 - t * (1.0 / 15));
            return 2 * inverse * (head + t2 * t2 * tail);
        }
        // Unlike acos, atan2 keeps its digits near a half turn.
        double sine = Math.sqrt(sineSquared);
        return Math.copySign(2 * Math.atan2(sine, Math.abs(w)) / sine, w);
    }
}
