package org.sgal.solvers.internal.linearize;

import java.util.Arrays;

/** Inner products of short columns, which is nearly all the work of {@code JᵀΩJ}. One column stays in registers. */
public final class ShortProducts {
    private ShortProducts() {}

    /** Adds to successive entries the products of the column in x with each of some successive columns in y. */
    public static void add(int length, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        int done = 0;
        for (; length - done >= 6; done += 6) {
            addSix(length, x, i + done, y, j + done, count, out, at);
        }
        if (length - done >= 3) {
            addThree(length, x, i + done, y, j + done, count, out, at);
            done += 3;
        }
        if (length - done == 2) {
            addTwo(length, x, i + done, y, j + done, count, out, at);
        } else if (length - done == 1) {
            double x0 = x[i + done];
            for (int c = 0, k = j + done; c < count; c++, k += length) {
                out[at + c] += x0 * y[k];
            }
        }
    }

    /** Writes a symmetric matrix times each of some successive columns. */
    public static void weigh(int length, double[] matrix, double[] columns, int from, int count, double[] out) {
        Arrays.fill(out, 0, count * length, 0);
        for (int c = 0; c < count; c++) {
            add(length, columns, from + c * length, matrix, 0, length, out, c * length);
        }
    }

    private static void addSix(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3], x4 = x[i + 4], x5 = x[i + 5];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] +=
                    (x0 * y[k] + x1 * y[k + 1] + x2 * y[k + 2]) + (x3 * y[k + 3] + x4 * y[k + 4] + x5 * y[k + 5]);
        }
    }

    private static void addThree(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] += x0 * y[k] + x1 * y[k + 1] + x2 * y[k + 2];
        }
    }

    private static void addTwo(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] += x0 * y[k] + x1 * y[k + 1];
        }
    }
}
