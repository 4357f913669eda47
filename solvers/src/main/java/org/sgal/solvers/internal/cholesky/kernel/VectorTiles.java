package org.sgal.solvers.internal.cholesky.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The only class that uses the Vector API; it is loaded by name. The tiles are inlined by hand, because a vector passed
 * to a call that the JIT does not inline is allocated on the heap.
 */
final class VectorTiles implements Tiles {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int STEP = VECTORS * LANES;

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void shallow(Product p, double[] packed, int i, int c0, int c1) {
        double[] a = p.a, c = p.c;
        int[] rowAddress = p.rowAddress;
        DoubleVector y00 = DoubleVector.fromArray(SPECIES, packed, 0);
        DoubleVector y10 = DoubleVector.fromArray(SPECIES, packed, STEP);
        DoubleVector y20 = DoubleVector.fromArray(SPECIES, packed, 2 * STEP);
        DoubleVector y01 = DoubleVector.fromArray(SPECIES, packed, LANES);
        DoubleVector y11 = DoubleVector.fromArray(SPECIES, packed, STEP + LANES);
        DoubleVector y21 = DoubleVector.fromArray(SPECIES, packed, 2 * STEP + LANES);
        for (int row = i, rows = p.rows, stride = p.stride, at = p.aStart + i * stride;
                row < rows;
                row++, at += stride) {
            DoubleVector x0 = DoubleVector.broadcast(SPECIES, a[at]);
            DoubleVector x1 = DoubleVector.broadcast(SPECIES, a[at + 1]);
            DoubleVector x2 = DoubleVector.broadcast(SPECIES, a[at + 2]);
            int r = rowAddress[row];
            DoubleVector.fromArray(SPECIES, c, r + c0)
                    .sub(x2.fma(y20, x1.fma(y10, x0.mul(y00))))
                    .intoArray(c, r + c0);
            DoubleVector.fromArray(SPECIES, c, r + c1)
                    .sub(x2.fma(y21, x1.fma(y11, x0.mul(y01))))
                    .intoArray(c, r + c1);
        }
    }

    @Override
    public void shallow(Product p, double[] packed, int i, int c0) {
        double[] a = p.a, c = p.c;
        int[] rowAddress = p.rowAddress;
        DoubleVector y00 = DoubleVector.fromArray(SPECIES, packed, 0);
        DoubleVector y10 = DoubleVector.fromArray(SPECIES, packed, STEP);
        DoubleVector y20 = DoubleVector.fromArray(SPECIES, packed, 2 * STEP);
        for (int row = i, rows = p.rows, stride = p.stride, at = p.aStart + i * stride;
                row < rows;
                row++, at += stride) {
            DoubleVector x0 = DoubleVector.broadcast(SPECIES, a[at]);
            DoubleVector x1 = DoubleVector.broadcast(SPECIES, a[at + 1]);
            DoubleVector x2 = DoubleVector.broadcast(SPECIES, a[at + 2]);
            int r = rowAddress[row];
            DoubleVector.fromArray(SPECIES, c, r + c0)
                    .sub(x2.fma(y20, x1.fma(y10, x0.mul(y00))))
                    .intoArray(c, r + c0);
        }
    }

    @Override
    public void one(Product p, double[] packed, int i, int c0) {
        double[] a = p.a;
        int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride, a2 = a1 + p.stride, a3 = a2 + p.stride;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector s00 = zero;
        DoubleVector s10 = zero;
        DoubleVector s20 = zero;
        DoubleVector s30 = zero;
        for (int k = 0, depth = p.depth; k < depth; k++) {
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, packed, k * STEP);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[a0 + k]);
            s00 = x.fma(y0, s00);
            x = DoubleVector.broadcast(SPECIES, a[a1 + k]);
            s10 = x.fma(y0, s10);
            x = DoubleVector.broadcast(SPECIES, a[a2 + k]);
            s20 = x.fma(y0, s20);
            x = DoubleVector.broadcast(SPECIES, a[a3 + k]);
            s30 = x.fma(y0, s30);
        }
        double[] c = p.c;
        int r0 = p.rowAddress[i], r1 = p.rowAddress[i + 1], r2 = p.rowAddress[i + 2], r3 = p.rowAddress[i + 3];
        DoubleVector.fromArray(SPECIES, c, r0 + c0).sub(s00).intoArray(c, r0 + c0);
        DoubleVector.fromArray(SPECIES, c, r1 + c0).sub(s10).intoArray(c, r1 + c0);
        DoubleVector.fromArray(SPECIES, c, r2 + c0).sub(s20).intoArray(c, r2 + c0);
        DoubleVector.fromArray(SPECIES, c, r3 + c0).sub(s30).intoArray(c, r3 + c0);
    }

    @Override
    public void two(Product p, double[] packed, int i, int c0, int c1) {
        double[] a = p.a;
        int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride, a2 = a1 + p.stride, a3 = a2 + p.stride;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector s00 = zero, s01 = zero;
        DoubleVector s10 = zero, s11 = zero;
        DoubleVector s20 = zero, s21 = zero;
        DoubleVector s30 = zero, s31 = zero;
        for (int k = 0, depth = p.depth; k < depth; k++) {
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, packed, k * STEP);
            DoubleVector y1 = DoubleVector.fromArray(SPECIES, packed, k * STEP + LANES);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[a0 + k]);
            s00 = x.fma(y0, s00);
            s01 = x.fma(y1, s01);
            x = DoubleVector.broadcast(SPECIES, a[a1 + k]);
            s10 = x.fma(y0, s10);
            s11 = x.fma(y1, s11);
            x = DoubleVector.broadcast(SPECIES, a[a2 + k]);
            s20 = x.fma(y0, s20);
            s21 = x.fma(y1, s21);
            x = DoubleVector.broadcast(SPECIES, a[a3 + k]);
            s30 = x.fma(y0, s30);
            s31 = x.fma(y1, s31);
        }
        double[] c = p.c;
        int r0 = p.rowAddress[i], r1 = p.rowAddress[i + 1], r2 = p.rowAddress[i + 2], r3 = p.rowAddress[i + 3];
        DoubleVector.fromArray(SPECIES, c, r0 + c0).sub(s00).intoArray(c, r0 + c0);
        DoubleVector.fromArray(SPECIES, c, r1 + c0).sub(s10).intoArray(c, r1 + c0);
        DoubleVector.fromArray(SPECIES, c, r2 + c0).sub(s20).intoArray(c, r2 + c0);
        DoubleVector.fromArray(SPECIES, c, r3 + c0).sub(s30).intoArray(c, r3 + c0);
        DoubleVector.fromArray(SPECIES, c, r0 + c1).sub(s01).intoArray(c, r0 + c1);
        DoubleVector.fromArray(SPECIES, c, r1 + c1).sub(s11).intoArray(c, r1 + c1);
        DoubleVector.fromArray(SPECIES, c, r2 + c1).sub(s21).intoArray(c, r2 + c1);
        DoubleVector.fromArray(SPECIES, c, r3 + c1).sub(s31).intoArray(c, r3 + c1);
    }

    @Override
    public void three(Product p, double[] packed, int i, int c0, int c1, int c2) {
        double[] a = p.a;
        int a0 = p.aStart + i * p.stride, a1 = a0 + p.stride, a2 = a1 + p.stride, a3 = a2 + p.stride;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector s00 = zero, s01 = zero, s02 = zero;
        DoubleVector s10 = zero, s11 = zero, s12 = zero;
        DoubleVector s20 = zero, s21 = zero, s22 = zero;
        DoubleVector s30 = zero, s31 = zero, s32 = zero;
        for (int k = 0, depth = p.depth; k < depth; k++) {
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, packed, k * STEP);
            DoubleVector y1 = DoubleVector.fromArray(SPECIES, packed, k * STEP + LANES);
            DoubleVector y2 = DoubleVector.fromArray(SPECIES, packed, k * STEP + 2 * LANES);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[a0 + k]);
            s00 = x.fma(y0, s00);
            s01 = x.fma(y1, s01);
            s02 = x.fma(y2, s02);
            x = DoubleVector.broadcast(SPECIES, a[a1 + k]);
            s10 = x.fma(y0, s10);
            s11 = x.fma(y1, s11);
            s12 = x.fma(y2, s12);
            x = DoubleVector.broadcast(SPECIES, a[a2 + k]);
            s20 = x.fma(y0, s20);
            s21 = x.fma(y1, s21);
            s22 = x.fma(y2, s22);
            x = DoubleVector.broadcast(SPECIES, a[a3 + k]);
            s30 = x.fma(y0, s30);
            s31 = x.fma(y1, s31);
            s32 = x.fma(y2, s32);
        }
        double[] c = p.c;
        int r0 = p.rowAddress[i], r1 = p.rowAddress[i + 1], r2 = p.rowAddress[i + 2], r3 = p.rowAddress[i + 3];
        DoubleVector.fromArray(SPECIES, c, r0 + c0).sub(s00).intoArray(c, r0 + c0);
        DoubleVector.fromArray(SPECIES, c, r1 + c0).sub(s10).intoArray(c, r1 + c0);
        DoubleVector.fromArray(SPECIES, c, r2 + c0).sub(s20).intoArray(c, r2 + c0);
        DoubleVector.fromArray(SPECIES, c, r3 + c0).sub(s30).intoArray(c, r3 + c0);
        DoubleVector.fromArray(SPECIES, c, r0 + c1).sub(s01).intoArray(c, r0 + c1);
        DoubleVector.fromArray(SPECIES, c, r1 + c1).sub(s11).intoArray(c, r1 + c1);
        DoubleVector.fromArray(SPECIES, c, r2 + c1).sub(s21).intoArray(c, r2 + c1);
        DoubleVector.fromArray(SPECIES, c, r3 + c1).sub(s31).intoArray(c, r3 + c1);
        DoubleVector.fromArray(SPECIES, c, r0 + c2).sub(s02).intoArray(c, r0 + c2);
        DoubleVector.fromArray(SPECIES, c, r1 + c2).sub(s12).intoArray(c, r1 + c2);
        DoubleVector.fromArray(SPECIES, c, r2 + c2).sub(s22).intoArray(c, r2 + c2);
        DoubleVector.fromArray(SPECIES, c, r3 + c2).sub(s32).intoArray(c, r3 + c2);
    }
}
