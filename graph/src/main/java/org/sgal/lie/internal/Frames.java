package org.sgal.lie.internal;

/**
 * Group elements as 11 doubles at an offset: {@code x y z, qx qy qz qw, vx vy vz, t}. The first 7 are the pose, and
 * the {@code pose} methods touch no others. An output must not overlap the first input.
 */
public final class Frames {
    public static final int POSITION = 0;
    public static final int QUATERNION = 3;
    public static final int VELOCITY = 7;
    public static final int TIME = 10;
    public static final int POSE_SIZE = 7;
    public static final int SIZE = 11;

    private Frames() {}

    /** {@code out = a b}. */
    public static void compose(double[] a, int i, double[] b, int j, double[] out, int at) {
        double time = b[j + TIME];
        Quaternions.rotate(a, i + QUATERNION, 1, b[j], b[j + 1], b[j + 2], out, at);
        int v = j + VELOCITY;
        Quaternions.rotate(a, i + QUATERNION, 1, b[v], b[v + 1], b[v + 2], out, at + VELOCITY);
        for (int k = 0; k < 3; k++) {
            double velocity = a[i + VELOCITY + k];
            out[at + k] = a[i + k] + (out[at + k] + velocity * time);
            out[at + VELOCITY + k] += velocity;
        }
        Quaternions.multiply(a, i + QUATERNION, 1, b, j + QUATERNION, out, at + QUATERNION);
        out[at + TIME] = a[i + TIME] + time;
    }

    /** {@code out = a⁻¹ b}. Differences come first, so that far places and late times cost no digits. */
    public static void between(double[] a, int i, double[] b, int j, double[] out, int at) {
        double elapsed = b[j + TIME] - a[i + TIME];
        double vx = a[i + VELOCITY], vy = a[i + VELOCITY + 1], vz = a[i + VELOCITY + 2];
        double x = b[j] - a[i] - vx * elapsed;
        double y = b[j + 1] - a[i + 1] - vy * elapsed;
        double z = b[j + 2] - a[i + 2] - vz * elapsed;
        Quaternions.rotate(a, i + QUATERNION, -1, x, y, z, out, at);
        int v = j + VELOCITY;
        Quaternions.rotate(a, i + QUATERNION, -1, b[v] - vx, b[v + 1] - vy, b[v + 2] - vz, out, at + VELOCITY);
        Quaternions.multiply(a, i + QUATERNION, -1, b, j + QUATERNION, out, at + QUATERNION);
        out[at + TIME] = elapsed;
    }

    /** {@code out = P(a)⁻¹ P(b)} in SE(3). */
    public static void poseBetween(double[] a, int i, double[] b, int j, double[] out, int at) {
        Quaternions.rotate(a, i + QUATERNION, -1, b[j] - a[i], b[j + 1] - a[i + 1], b[j + 2] - a[i + 2], out, at);
        Quaternions.multiply(a, i + QUATERNION, -1, b, j + QUATERNION, out, at + QUATERNION);
    }

    /** Whether velocity and time are +0, bit for bit. */
    public static boolean isPose(double[] frame, int at) {
        long bits = 0;
        for (int k = VELOCITY; k < SIZE; k++) {
            bits |= Double.doubleToRawLongBits(frame[at + k]);
        }
        return bits == 0;
    }

    /** Whether the pose lies in the plane z = 0 and turns about z alone. */
    public static boolean isPlanar(double[] frame, int at) {
        return frame[at + 2] == 0 && frame[at + QUATERNION] == 0 && frame[at + QUATERNION + 1] == 0;
    }
}
