package org.sgal.solvers.internal.cholesky.numeric;

/**
 * Substitution with a strip of 6, 4, 3 or 1 columns, written out so that its unknowns stay in registers. Loops as short
 * as these strips would spend most of their time starting.
 *
 * <p>{@code corner} is the address of the strip's triangle, and {@code first} its first unknown. {@code from} and
 * {@code to} are places in the list of rows.
 */
final class StripSubstitution {
    private final double[] v;
    private final int[] rows;

    StripSubstitution(double[] values, int[] rows) {
        v = values;
        this.rows = rows;
    }

    /** Forward substitution with the diagonal block. */
    void forward(int strip, int corner, int stride, int first, double[] x) {
        switch (strip) {
            case 6 -> forwardSix(corner, stride, first, x);
            case 4 -> forwardFour(corner, stride, first, x);
            case 3 -> forwardThree(corner, stride, first, x);
            default -> x[first] *= v[corner];
        }
    }

    /** Subtracts the strip's unknowns from some rows, the first of which lies at address {@code start}. */
    void push(int strip, int start, int stride, int from, int to, int first, double[] x) {
        switch (strip) {
            case 6 -> pushSix(start, stride, from, to, first, x);
            case 4 -> pushFour(start, stride, from, to, first, x);
            case 3 -> pushThree(start, stride, from, to, first, x);
            default -> pushOne(start, stride, from, to, first, x);
        }
    }

    /** Subtracts some known rows from the strip's unknowns, the last row first. The first lies at {@code start}. */
    void pull(int strip, int start, int stride, int from, int to, int first, double[] x) {
        switch (strip) {
            case 6 -> pullSix(start, stride, from, to, first, x);
            case 4 -> pullFour(start, stride, from, to, first, x);
            case 3 -> pullThree(start, stride, from, to, first, x);
            default -> pullOne(start, stride, from, to, first, x);
        }
    }

    /** Back substitution with the diagonal block. */
    void backward(int strip, int corner, int stride, int first, double[] x) {
        switch (strip) {
            case 6 -> backwardSix(corner, stride, first, x);
            case 4 -> backwardFour(corner, stride, first, x);
            case 3 -> backwardThree(corner, stride, first, x);
            default -> x[first] *= v[corner];
        }
    }

    private void forwardSix(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride, r3 = r2 + stride, r4 = r3 + stride, r5 = r4 + stride;
        double x0 = x[first] * v[corner];
        double x1 = (x[first + 1] - v[r1] * x0) * v[r1 + 1];
        double x2 = (x[first + 2] - v[r2] * x0 - v[r2 + 1] * x1) * v[r2 + 2];
        double x3 = (x[first + 3] - v[r3] * x0 - v[r3 + 1] * x1 - v[r3 + 2] * x2) * v[r3 + 3];
        double x4 = (x[first + 4] - v[r4] * x0 - v[r4 + 1] * x1 - v[r4 + 2] * x2 - v[r4 + 3] * x3) * v[r4 + 4];
        double x5 = (x[first + 5] - v[r5] * x0 - v[r5 + 1] * x1 - v[r5 + 2] * x2 - v[r5 + 3] * x3 - v[r5 + 4] * x4)
                * v[r5 + 5];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
        x[first + 4] = x4;
        x[first + 5] = x5;
    }

    private void forwardFour(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride, r3 = r2 + stride;
        double x0 = x[first] * v[corner];
        double x1 = (x[first + 1] - v[r1] * x0) * v[r1 + 1];
        double x2 = (x[first + 2] - v[r2] * x0 - v[r2 + 1] * x1) * v[r2 + 2];
        double x3 = (x[first + 3] - v[r3] * x0 - v[r3 + 1] * x1 - v[r3 + 2] * x2) * v[r3 + 3];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
    }

    private void forwardThree(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride;
        double x0 = x[first] * v[corner];
        double x1 = (x[first + 1] - v[r1] * x0) * v[r1 + 1];
        double x2 = (x[first + 2] - v[r2] * x0 - v[r2 + 1] * x1) * v[r2 + 2];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
    }

    private void pushSix(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first],
                x1 = x[first + 1],
                x2 = x[first + 2],
                x3 = x[first + 3],
                x4 = x[first + 4],
                x5 = x[first + 5];
        for (int i = from, at = start; i < to; i++, at += stride) {
            x[rows[i]] -=
                    v[at] * x0 + v[at + 1] * x1 + v[at + 2] * x2 + v[at + 3] * x3 + v[at + 4] * x4 + v[at + 5] * x5;
        }
    }

    private void pushFour(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first], x1 = x[first + 1], x2 = x[first + 2], x3 = x[first + 3];
        for (int i = from, at = start; i < to; i++, at += stride) {
            x[rows[i]] -= v[at] * x0 + v[at + 1] * x1 + v[at + 2] * x2 + v[at + 3] * x3;
        }
    }

    private void pushThree(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first], x1 = x[first + 1], x2 = x[first + 2];
        for (int i = from, at = start; i < to; i++, at += stride) {
            x[rows[i]] -= v[at] * x0 + v[at + 1] * x1 + v[at + 2] * x2;
        }
    }

    private void pushOne(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first];
        for (int i = from, at = start; i < to; i++, at += stride) {
            x[rows[i]] -= v[at] * x0;
        }
    }

    private void pullSix(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first],
                x1 = x[first + 1],
                x2 = x[first + 2],
                x3 = x[first + 3],
                x4 = x[first + 4],
                x5 = x[first + 5];
        for (int i = to - 1, at = start + (i - from) * stride; i >= from; i--, at -= stride) {
            double known = x[rows[i]];
            x0 -= v[at] * known;
            x1 -= v[at + 1] * known;
            x2 -= v[at + 2] * known;
            x3 -= v[at + 3] * known;
            x4 -= v[at + 4] * known;
            x5 -= v[at + 5] * known;
        }
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
        x[first + 4] = x4;
        x[first + 5] = x5;
    }

    private void pullFour(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first], x1 = x[first + 1], x2 = x[first + 2], x3 = x[first + 3];
        for (int i = to - 1, at = start + (i - from) * stride; i >= from; i--, at -= stride) {
            double known = x[rows[i]];
            x0 -= v[at] * known;
            x1 -= v[at + 1] * known;
            x2 -= v[at + 2] * known;
            x3 -= v[at + 3] * known;
        }
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
    }

    private void pullThree(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first], x1 = x[first + 1], x2 = x[first + 2];
        for (int i = to - 1, at = start + (i - from) * stride; i >= from; i--, at -= stride) {
            double known = x[rows[i]];
            x0 -= v[at] * known;
            x1 -= v[at + 1] * known;
            x2 -= v[at + 2] * known;
        }
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
    }

    private void pullOne(int start, int stride, int from, int to, int first, double[] x) {
        double x0 = x[first];
        for (int i = to - 1, at = start + (i - from) * stride; i >= from; i--, at -= stride) {
            double known = x[rows[i]];
            x0 -= v[at] * known;
        }
        x[first] = x0;
    }

    private void backwardSix(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride, r3 = r2 + stride, r4 = r3 + stride, r5 = r4 + stride;
        double x5 = x[first + 5] * v[r5 + 5];
        double x4 = (x[first + 4] - v[r5 + 4] * x5) * v[r4 + 4];
        double x3 = (x[first + 3] - v[r5 + 3] * x5 - v[r4 + 3] * x4) * v[r3 + 3];
        double x2 = (x[first + 2] - v[r5 + 2] * x5 - v[r4 + 2] * x4 - v[r3 + 2] * x3) * v[r2 + 2];
        double x1 = (x[first + 1] - v[r5 + 1] * x5 - v[r4 + 1] * x4 - v[r3 + 1] * x3 - v[r2 + 1] * x2) * v[r1 + 1];
        double x0 = (x[first] - v[r5] * x5 - v[r4] * x4 - v[r3] * x3 - v[r2] * x2 - v[r1] * x1) * v[corner];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
        x[first + 4] = x4;
        x[first + 5] = x5;
    }

    private void backwardFour(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride, r3 = r2 + stride;
        double x3 = x[first + 3] * v[r3 + 3];
        double x2 = (x[first + 2] - v[r3 + 2] * x3) * v[r2 + 2];
        double x1 = (x[first + 1] - v[r3 + 1] * x3 - v[r2 + 1] * x2) * v[r1 + 1];
        double x0 = (x[first] - v[r3] * x3 - v[r2] * x2 - v[r1] * x1) * v[corner];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
        x[first + 3] = x3;
    }

    private void backwardThree(int corner, int stride, int first, double[] x) {
        int r1 = corner + stride, r2 = r1 + stride;
        double x2 = x[first + 2] * v[r2 + 2];
        double x1 = (x[first + 1] - v[r2 + 1] * x2) * v[r1 + 1];
        double x0 = (x[first] - v[r2] * x2 - v[r1] * x1) * v[corner];
        x[first] = x0;
        x[first + 1] = x1;
        x[first + 2] = x2;
    }
}
