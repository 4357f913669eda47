package org.sgal.lie.internal;

/** Row-major 3×3 matrices at an offset. */
public final class Matrices3 {
    private Matrices3() {}

    /** {@code out = scale · a b}. The output may be either input. */
    public static void multiply(double scale, double[] a, int i, double[] b, int j, double[] out, int at) {
        double b0 = b[j], b1 = b[j + 1], b2 = b[j + 2];
        double b3 = b[j + 3], b4 = b[j + 4], b5 = b[j + 5];
        double b6 = b[j + 6], b7 = b[j + 7], b8 = b[j + 8];
        for (int row = 0; row < 9; row += 3) {
            double x = scale * a[i + row], y = scale * a[i + row + 1], z = scale * a[i + row + 2];
            out[at + row] = x * b0 + y * b3 + z * b6;
            out[at + row + 1] = x * b1 + y * b4 + z * b7;
            out[at + row + 2] = x * b2 + y * b5 + z * b8;
        }
    }

    /** {@code out = a (x, y, z)}. */
    public static void apply(double[] a, int i, double x, double y, double z, double[] out, int at) {
        for (int row = 0; row < 3; row++) {
            out[at + row] = a[i + 3 * row] * x + a[i + 3 * row + 1] * y + a[i + 3 * row + 2] * z;
        }
    }

    /** {@code out = a (x, y, z)^}. */
    public static void timesHat(double[] a, int i, double x, double y, double z, double[] out, int at) {
        for (int row = 0; row < 9; row += 3) {
            double p = a[i + row], q = a[i + row + 1], r = a[i + row + 2];
            out[at + row] = q * z - r * y;
            out[at + row + 1] = r * x - p * z;
            out[at + row + 2] = p * y - q * x;
        }
    }

    /** {@code out = diagonal · I + (x, y, z)^}. */
    public static void setHat(double diagonal, double x, double y, double z, double[] out, int at) {
        out[at] = diagonal;
        out[at + 1] = -z;
        out[at + 2] = y;
        out[at + 3] = z;
        out[at + 4] = diagonal;
        out[at + 5] = -x;
        out[at + 6] = -y;
        out[at + 7] = x;
        out[at + 8] = diagonal;
    }
}
