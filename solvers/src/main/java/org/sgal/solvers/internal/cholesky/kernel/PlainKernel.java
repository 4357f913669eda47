package org.sgal.solvers.internal.cholesky.kernel;

import static java.lang.Math.fma;

/** The scalar kernel. It works on three columns at a time, which suits blocks of 3 and 6 with no waste. */
final class PlainKernel implements DenseKernel {

    static final PlainKernel INSTANCE = new PlainKernel();

    private PlainKernel() {}

    @Override
    public String name() {
        return "plain";
    }

    @Override
    public void subtract(Product p) {
        int j = 0;
        for (; j + 3 <= p.columns; j += 3) {
            if (p.depth == 3) {
                threeColumnsOfDepthThree(p, j);
            } else if (p.depth == 6) {
                threeColumnsOfDepthSix(p, j);
            } else {
                for (int i = p.lower ? j : 0; i < p.rows; i += 3) {
                    threeByThree(p, i, j);
                }
            }
        }
        for (; j < p.columns; j++) {
            for (int i = p.lower ? j : 0; i < p.rows; i += 4) {
                fourByOne(p, i, j);
            }
        }
    }

    private static void threeByThree(Product p, int i, int j) {
        double[] a = p.a;
        double[] b = p.b;
        int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride, a2 = a1 + p.stride;
        int b0 = p.bStart + j * p.stride, b1 = b0 + p.stride, b2 = b1 + p.stride;
        double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
        for (int k = 0, depth = p.depth; k < depth; k++) {
            double y0 = b[b0 + k], y1 = b[b1 + k], y2 = b[b2 + k];
            double x = a[a0 + k];
            s00 = fma(x, y0, s00);
            s01 = fma(x, y1, s01);
            s02 = fma(x, y2, s02);
            x = a[a1 + k];
            s10 = fma(x, y0, s10);
            s11 = fma(x, y1, s11);
            s12 = fma(x, y2, s12);
            x = a[a2 + k];
            s20 = fma(x, y0, s20);
            s21 = fma(x, y1, s21);
            s22 = fma(x, y2, s22);
        }
        double[] c = p.c;
        int c0 = p.column[j], c1 = p.column[j + 1], c2 = p.column[j + 2];
        int row = p.rowAddress[i];
        c[row + c0] -= s00;
        c[row + c1] -= s01;
        c[row + c2] -= s02;
        row = p.rowAddress[i + 1];
        c[row + c0] -= s10;
        c[row + c1] -= s11;
        c[row + c2] -= s12;
        row = p.rowAddress[i + 2];
        c[row + c0] -= s20;
        c[row + c1] -= s21;
        c[row + c2] -= s22;
    }

    /** A planar pose's update: all of B stays in registers. */
    private static void threeColumnsOfDepthThree(Product p, int j) {
        double[] a = p.a;
        double[] b = p.b;
        double[] c = p.c;
        int[] rowAddress = p.rowAddress;
        int stride = p.stride;
        int b0 = p.bStart + j * stride, b1 = b0 + stride, b2 = b1 + stride;
        double y00 = b[b0], y01 = b[b0 + 1], y02 = b[b0 + 2];
        double y10 = b[b1], y11 = b[b1 + 1], y12 = b[b1 + 2];
        double y20 = b[b2], y21 = b[b2 + 1], y22 = b[b2 + 2];
        int c0 = p.column[j], c1 = p.column[j + 1], c2 = p.column[j + 2];
        int first = p.lower ? j : 0;
        for (int i = first, at = p.aStart + first * stride, rows = p.rows; i < rows; i++, at += stride) {
            double x0 = a[at], x1 = a[at + 1], x2 = a[at + 2];
            int row = rowAddress[i];
            c[row + c0] -= fma(x2, y02, fma(x1, y01, x0 * y00));
            c[row + c1] -= fma(x2, y12, fma(x1, y11, x0 * y10));
            c[row + c2] -= fma(x2, y22, fma(x1, y21, x0 * y20));
        }
    }

    /** A spatial pose's update, or that of two planar ones. */
    private static void threeColumnsOfDepthSix(Product p, int j) {
        double[] a = p.a;
        double[] b = p.b;
        double[] c = p.c;
        int[] rowAddress = p.rowAddress;
        int stride = p.stride;
        int b0 = p.bStart + j * stride, b1 = b0 + stride, b2 = b1 + stride;
        double u0 = b[b0], u1 = b[b0 + 1], u2 = b[b0 + 2], u3 = b[b0 + 3], u4 = b[b0 + 4], u5 = b[b0 + 5];
        double v0 = b[b1], v1 = b[b1 + 1], v2 = b[b1 + 2], v3 = b[b1 + 3], v4 = b[b1 + 4], v5 = b[b1 + 5];
        double w0 = b[b2], w1 = b[b2 + 1], w2 = b[b2 + 2], w3 = b[b2 + 3], w4 = b[b2 + 4], w5 = b[b2 + 5];
        int c0 = p.column[j], c1 = p.column[j + 1], c2 = p.column[j + 2];
        int first = p.lower ? j : 0;
        for (int i = first, at = p.aStart + first * stride, rows = p.rows; i < rows; i++, at += stride) {
            double x0 = a[at], x1 = a[at + 1], x2 = a[at + 2], x3 = a[at + 3], x4 = a[at + 4], x5 = a[at + 5];
            int row = rowAddress[i];
            c[row + c0] -= fma(x5, u5, fma(x4, u4, fma(x3, u3, fma(x2, u2, fma(x1, u1, x0 * u0)))));
            c[row + c1] -= fma(x5, v5, fma(x4, v4, fma(x3, v3, fma(x2, v2, fma(x1, v1, x0 * v0)))));
            c[row + c2] -= fma(x5, w5, fma(x4, w4, fma(x3, w3, fma(x2, w2, fma(x1, w1, x0 * w0)))));
        }
    }

    private static void fourByOne(Product p, int i, int j) {
        double[] a = p.a;
        double[] b = p.b;
        int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride, a2 = a1 + p.stride, a3 = a2 + p.stride;
        int b0 = p.bStart + j * p.stride;
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int k = 0, depth = p.depth; k < depth; k++) {
            double y = b[b0 + k];
            s0 = fma(a[a0 + k], y, s0);
            s1 = fma(a[a1 + k], y, s1);
            s2 = fma(a[a2 + k], y, s2);
            s3 = fma(a[a3 + k], y, s3);
        }
        int column = p.column[j];
        p.c[p.rowAddress[i] + column] -= s0;
        p.c[p.rowAddress[i + 1] + column] -= s1;
        p.c[p.rowAddress[i + 2] + column] -= s2;
        p.c[p.rowAddress[i + 3] + column] -= s3;
    }
}
