package org.sgal.solvers.internal.linearize;

import static org.sgal.lie.internal.Fused.dot;
import static org.sgal.lie.internal.Fused.plusDot;

import java.util.Arrays;

/** Inner products of short columns, which is nearly all the work of {@code JᵀΩJ}. One column stays in registers. */
public final class ShortProducts {
    private ShortProducts() {}

    /** Adds to successive entries the products of the column in x with each of some successive columns in y. */
    public static void add(int length, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        if (length == 2) {
            addTwo(2, x, i, y, j, count, out, at);
            return;
        }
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

    /**
     * Adds {@code XᵀY} for some successive columns of x and of y to a block whose rows are a stride apart. Poses and
     * points come in threes, for which straight code is twice as fast as loops this short.
     */
    public static void addBlock(
            int length, double[] x, int i, int height, double[] y, int j, int width, double[] out, int at, int stride) {
        if (length == 3 && height == 3 && width == 3) {
            addTile(x, i, y, j, out, at, stride);
        } else if (length == 6 && height == 6 && width == 6) {
            addHalfOfSix(x, i, y, j, out, at, stride);
            addHalfOfSix(x, i, y, j + 18, out, at + 3, stride);
        } else if (length == 2 && (height == 3 || height == 6) && (width == 3 || width == 6)) {
            addTileOfPairs(x, i, y, j, out, at, stride);
            if (width == 6) {
                addTileOfPairs(x, i, y, j + 6, out, at + 3, stride);
            }
            if (height == 6) {
                addTileOfPairs(x, i + 6, y, j, out, at + 3 * stride, stride);
            }
            if (height == 6 && width == 6) {
                addTileOfPairs(x, i + 6, y, j + 6, out, at + 3 * stride + 3, stride);
            }
        } else {
            for (int row = 0; row < height; row++) {
                add(length, x, i + row * length, y, j, width, out, at + row * stride);
            }
        }
    }

    /** Writes a symmetric matrix times each of some successive columns. */
    public static void weigh(int length, double[] matrix, double[] columns, int from, int count, double[] out) {
        if (length == 3 || length == 6) {
            for (int k = 0; k < length * count; k += length) {
                if (length == 3) {
                    weighThree(matrix, columns, from + k, out, k);
                } else {
                    weighSix(matrix, columns, from + k, out, k);
                }
            }
            return;
        }
        if (length == 2) {
            double a = matrix[0], b = matrix[1], c = matrix[3];
            for (int k = 0; k < 2 * count; k += 2) {
                double x0 = columns[from + k], x1 = columns[from + k + 1];
                out[k] = x0 * a + x1 * b;
                out[k + 1] = x0 * b + x1 * c;
            }
            return;
        }
        Arrays.fill(out, 0, count * length, 0);
        addBlock(length, columns, from, count, matrix, 0, length, out, 0, length);
    }

    private static void weighThree(double[] m, double[] x, int i, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2];
        for (int row = 0; row < 3; row++) {
            out[at + row] = dot(x0, m[3 * row], x1, m[3 * row + 1], x2, m[3 * row + 2]);
        }
    }

    private static void weighSix(double[] m, double[] x, int i, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3], x4 = x[i + 4], x5 = x[i + 5];
        for (int row = 0; row < 6; row++) {
            int k = 6 * row;
            out[at + row] =
                    plusDot(dot(x0, m[k], x1, m[k + 1], x2, m[k + 2]), x3, m[k + 3], x4, m[k + 4], x5, m[k + 5]);
        }
    }

    private static void addTile(double[] x, int i, double[] y, int j, double[] out, int at, int stride) {
        int j1 = j + 3, j2 = j + 6;
        double a0 = y[j], a1 = y[j + 1], a2 = y[j + 2];
        double b0 = y[j1], b1 = y[j1 + 1], b2 = y[j1 + 2];
        double c0 = y[j2], c1 = y[j2 + 1], c2 = y[j2 + 2];
        for (int row = 0; row < 3; row++) {
            int from = i + 3 * row, to = at + row * stride;
            double x0 = x[from], x1 = x[from + 1], x2 = x[from + 2];
            out[to] += dot(x0, a0, x1, a1, x2, a2);
            out[to + 1] += dot(x0, b0, x1, b1, x2, b2);
            out[to + 2] += dot(x0, c0, x1, c1, x2, c2);
        }
    }

    /** Six columns of x by three of y, each of length six. */
    private static void addHalfOfSix(double[] x, int i, double[] y, int j, double[] out, int at, int stride) {
        double a0 = y[j], a1 = y[j + 1], a2 = y[j + 2], a3 = y[j + 3], a4 = y[j + 4], a5 = y[j + 5];
        double b0 = y[j + 6], b1 = y[j + 7], b2 = y[j + 8], b3 = y[j + 9], b4 = y[j + 10], b5 = y[j + 11];
        double c0 = y[j + 12], c1 = y[j + 13], c2 = y[j + 14], c3 = y[j + 15], c4 = y[j + 16], c5 = y[j + 17];
        for (int row = 0; row < 6; row++) {
            int k = i + 6 * row, to = at + row * stride;
            double x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], x3 = x[k + 3], x4 = x[k + 4], x5 = x[k + 5];
            out[to] += plusDot(dot(x0, a0, x1, a1, x2, a2), x3, a3, x4, a4, x5, a5);
            out[to + 1] += plusDot(dot(x0, b0, x1, b1, x2, b2), x3, b3, x4, b4, x5, b5);
            out[to + 2] += plusDot(dot(x0, c0, x1, c1, x2, c2), x3, c3, x4, c4, x5, c5);
        }
    }

    /** Three columns by three, of the two rows of a pixel. */
    private static void addTileOfPairs(double[] x, int i, double[] y, int j, double[] out, int at, int stride) {
        double a0 = y[j], a1 = y[j + 1], b0 = y[j + 2], b1 = y[j + 3], c0 = y[j + 4], c1 = y[j + 5];
        for (int row = 0, to = at; row < 3; row++, to += stride) {
            double x0 = x[i + 2 * row], x1 = x[i + 2 * row + 1];
            out[to] += x0 * a0 + x1 * a1;
            out[to + 1] += x0 * b0 + x1 * b1;
            out[to + 2] += x0 * c0 + x1 * c1;
        }
    }

    private static void addSix(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3], x4 = x[i + 4], x5 = x[i + 5];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] += plusDot(dot(x0, y[k], x1, y[k + 1], x2, y[k + 2]), x3, y[k + 3], x4, y[k + 4], x5, y[k + 5]);
        }
    }

    private static void addThree(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] += dot(x0, y[k], x1, y[k + 1], x2, y[k + 2]);
        }
    }

    private static void addTwo(int stride, double[] x, int i, double[] y, int j, int count, double[] out, int at) {
        double x0 = x[i], x1 = x[i + 1];
        for (int c = 0, k = j; c < count; c++, k += stride) {
            out[at + c] += x0 * y[k] + x1 * y[k + 1];
        }
    }
}
