package org.sgal.lie.internal;

import static org.sgal.lie.internal.Fused.dot;
import static org.sgal.lie.internal.Fused.plusDot;

import org.ejml.data.DMatrixRMaj;

/**
 * A 10×10 matrix in the shape that Ad, ad and all Jacobians of the group share, kept as its five distinct blocks:
 *
 * <pre>
 * [ DIAGONAL  RHO_NU    RHO_PHI   RHO_IOTA ]
 * [           DIAGONAL  NU_PHI             ]
 * [                     DIAGONAL           ]
 * [                               corner   ]
 * </pre>
 *
 * <p>The corner is 1 unless {@link #scale} or a projection changes it, which {@link #apply} and the transposed
 * products do not allow for. The {@code pose} methods use only DIAGONAL and RHO_PHI, which form the 6×6 matrix of SE(3).
 */
public final class TangentMap {
    static final int DIAGONAL = 0;
    static final int RHO_PHI = 9;
    static final int RHO_NU = 18;
    static final int NU_PHI = 27;
    static final int RHO_IOTA = 36;

    final double[] blocks;

    private double corner = 1;
    /** Whether it is the Jacobian of {@code P(F)}, whose rows for velocity and time are zero. */
    private boolean projects;

    public TangentMap() {
        this(false);
    }

    /** A map of a pose has room for DIAGONAL and RHO_PHI alone, since its other blocks are zero. */
    public TangentMap(boolean ofPose) {
        blocks = new double[ofPose ? RHO_NU : RHO_IOTA + 3];
    }

    boolean isOfPose() {
        return blocks.length == RHO_NU;
    }

    /** Becomes the Jacobian of {@code P(F)}. It must be new. */
    public void setPoseProjection(double[] frame, int at) {
        int v = at + Frames.VELOCITY;
        blocks[DIAGONAL] = blocks[DIAGONAL + 4] = blocks[DIAGONAL + 8] = 1;
        Quaternions.rotate(frame, at + Frames.QUATERNION, -1, frame[v], frame[v + 1], frame[v + 2], blocks, RHO_IOTA);
        corner = 0;
        projects = true;
    }

    /** Becomes {@code a b}, for two others that are no projections. */
    public void setProduct(TangentMap a, TangentMap b) {
        double[] rows = new double[6 * 10];
        for (int row = 0; row < 6; row++) {
            a.copyRow(row, rows, 10 * row);
        }
        b.multiplyRows(rows);
        for (int row = 0; row < 3; row++) {
            System.arraycopy(rows, 10 * row, blocks, DIAGONAL + 3 * row, 3);
            System.arraycopy(rows, 10 * row + 3, blocks, RHO_NU + 3 * row, 3);
            System.arraycopy(rows, 10 * row + 6, blocks, RHO_PHI + 3 * row, 3);
            System.arraycopy(rows, 10 * (3 + row) + 6, blocks, NU_PHI + 3 * row, 3);
            blocks[RHO_IOTA + row] = rows[10 * row + 9];
        }
        corner = a.corner * b.corner;
    }

    public void scale(double factor) {
        for (int k = 0; k < blocks.length; k++) {
            blocks[k] *= factor;
        }
        corner *= factor;
    }

    /** Writes all ten entries of a row. */
    public void copyRow(int row, double[] out, int at) {
        int part = row / 3, k = 3 * (row - 3 * part);
        boolean whole = !isOfPose();
        copyTriple(part == 0, DIAGONAL + k, out, at);
        copyTriple(part == 0 ? whole : part == 1 && !projects, (part == 0 ? RHO_NU : DIAGONAL) + k, out, at + 3);
        copyTriple(
                part == 1 ? whole : part < 3, (part == 0 ? RHO_PHI : part == 1 ? NU_PHI : DIAGONAL) + k, out, at + 6);
        out[at + 9] = part == 0 && whole ? blocks[RHO_IOTA + row] : part == 3 ? corner : 0;
    }

    private void copyTriple(boolean present, int from, double[] out, int at) {
        out[at] = present ? blocks[from] : 0;
        out[at + 1] = present ? blocks[from + 1] : 0;
        out[at + 2] = present ? blocks[from + 2] : 0;
    }

    /** {@code x = x S} for this matrix S and a row-major x of ten columns. */
    public void multiplyRows(double[] x) {
        if (isOfPose()) {
            multiplyRowsByPose(x);
            return;
        }
        double[] s = blocks;
        for (int i = 0; i + 10 <= x.length; i += 10) {
            double r0 = x[i], r1 = x[i + 1], r2 = x[i + 2];
            x[i + 9] = dot(corner, x[i + 9], r0, s[RHO_IOTA], r1, s[RHO_IOTA + 1]) + r2 * s[RHO_IOTA + 2];
            if (projects) {
                x[i + 3] = x[i + 4] = x[i + 5] = 0;
                continue;
            }
            double n0 = x[i + 3], n1 = x[i + 4], n2 = x[i + 5];
            double p0 = x[i + 6], p1 = x[i + 7], p2 = x[i + 8];
            for (int k = 0; k < 3; k++) {
                double d0 = s[DIAGONAL + k], d1 = s[DIAGONAL + 3 + k], d2 = s[DIAGONAL + 6 + k];
                x[i + k] = dot(r0, d0, r1, d1, r2, d2);
                x[i + 3 + k] = dot(n0, d0, n1, d1, n2, d2) + column(s, RHO_NU + k, r0, r1, r2);
                x[i + 6 + k] = (p0 * d0 + p1 * d1 + p2 * d2)
                        + (column(s, RHO_PHI + k, r0, r1, r2) + column(s, NU_PHI + k, n0, n1, n2));
            }
        }
    }

    private void multiplyRowsByPose(double[] x) {
        double[] s = blocks;
        double d0 = s[0], d1 = s[1], d2 = s[2], d3 = s[3], d4 = s[4], d5 = s[5], d6 = s[6], d7 = s[7], d8 = s[8];
        for (int i = 0; i + 10 <= x.length; i += 10) {
            double r0 = x[i], r1 = x[i + 1], r2 = x[i + 2];
            for (int part = 0; part < 3; part++) {
                int k = i + 3 * part;
                double a = x[k], b = x[k + 1], c = x[k + 2];
                x[k] = dot(a, d0, b, d3, c, d6);
                x[k + 1] = dot(a, d1, b, d4, c, d7);
                x[k + 2] = dot(a, d2, b, d5, c, d8);
            }
            x[i + 6] += column(s, RHO_PHI, r0, r1, r2);
            x[i + 7] += column(s, RHO_PHI + 1, r0, r1, r2);
            x[i + 8] += column(s, RHO_PHI + 2, r0, r1, r2);
            x[i + 9] *= corner;
        }
    }

    /** Becomes {@code Ad(F⁻¹)}. */
    public void setInverseAdjoint(double[] frame, int at) {
        setPoseInverseAdjoint(frame, at);
        if (isOfPose()) {
            return;
        }
        int v = at + Frames.VELOCITY;
        Matrices3.timesHat(blocks, DIAGONAL, -frame[v], -frame[v + 1], -frame[v + 2], blocks, NU_PHI);
        Matrices3.apply(blocks, DIAGONAL, -frame[v], -frame[v + 1], -frame[v + 2], blocks, RHO_IOTA);
        for (int k = 0; k < 9; k++) {
            blocks[RHO_NU + k] = frame[at + Frames.TIME] * blocks[DIAGONAL + k];
        }
    }

    /** Becomes {@code Ad(T⁻¹)} of the pose T. */
    public void setPoseInverseAdjoint(double[] pose, int at) {
        Quaternions.toMatrix(pose, at + Frames.QUATERNION, -1, blocks, DIAGONAL);
        Matrices3.timesHat(blocks, DIAGONAL, -pose[at], -pose[at + 1], -pose[at + 2], blocks, RHO_PHI);
    }

    /** {@code out = (x S)ᵀ} for this matrix S and a row-major x of {@code rows}×10. */
    public void transposedProduct(double[] x, int at, int rows, double[] out) {
        double[] s = blocks;
        for (int row = 0, i = at; row < rows; row++, i += 10) {
            double r0 = x[i], r1 = x[i + 1], r2 = x[i + 2];
            double n0 = x[i + 3], n1 = x[i + 4], n2 = x[i + 5];
            double p0 = x[i + 6], p1 = x[i + 7], p2 = x[i + 8];
            for (int k = 0; k < 3; k++) {
                double d0 = s[DIAGONAL + k], d1 = s[DIAGONAL + 3 + k], d2 = s[DIAGONAL + 6 + k];
                out[k * rows + row] = dot(r0, d0, r1, d1, r2, d2);
                out[(3 + k) * rows + row] = dot(n0, d0, n1, d1, n2, d2) + column(s, RHO_NU + k, r0, r1, r2);
                out[(6 + k) * rows + row] = (p0 * d0 + p1 * d1 + p2 * d2)
                        + (column(s, RHO_PHI + k, r0, r1, r2) + column(s, NU_PHI + k, n0, n1, n2));
            }
            out[9 * rows + row] = x[i + 9] + r0 * s[RHO_IOTA] + r1 * s[RHO_IOTA + 1] + r2 * s[RHO_IOTA + 2];
        }
    }

    /** {@code out = (x S)ᵀ} for the SE(3) part S of this matrix and a row-major x of {@code rows}×6. */
    public void poseTransposedProduct(double[] x, int at, int rows, double[] out) {
        double[] s = blocks;
        double d0 = s[0], d1 = s[1], d2 = s[2], d3 = s[3], d4 = s[4], d5 = s[5], d6 = s[6], d7 = s[7], d8 = s[8];
        double b0 = s[9],
                b1 = s[10],
                b2 = s[11],
                b3 = s[12],
                b4 = s[13],
                b5 = s[14],
                b6 = s[15],
                b7 = s[16],
                b8 = s[17];
        for (int row = 0, i = at; row < rows; row++, i += 6) {
            double r0 = x[i], r1 = x[i + 1], r2 = x[i + 2];
            double p0 = x[i + 3], p1 = x[i + 4], p2 = x[i + 5];
            out[row] = dot(r0, d0, r1, d3, r2, d6);
            out[rows + row] = dot(r0, d1, r1, d4, r2, d7);
            out[2 * rows + row] = dot(r0, d2, r1, d5, r2, d8);
            out[3 * rows + row] = plusDot(dot(p0, d0, p1, d3, p2, d6), r0, b0, r1, b3, r2, b6);
            out[4 * rows + row] = plusDot(dot(p0, d1, p1, d4, p2, d7), r0, b1, r1, b4, r2, b7);
            out[5 * rows + row] = plusDot(dot(p0, d2, p1, d5, p2, d8), r0, b2, r1, b5, r2, b8);
        }
    }

    /** {@code out = S x} for a tangent vector x. */
    public void apply(double[] x, double[] out) {
        double[] s = blocks;
        for (int k = 0; k < 3; k++) {
            out[k] = (row(s, DIAGONAL + 3 * k, x, 0) + row(s, RHO_NU + 3 * k, x, 3))
                    + (row(s, RHO_PHI + 3 * k, x, 6) + s[RHO_IOTA + k] * x[9]);
            out[3 + k] = row(s, DIAGONAL + 3 * k, x, 3) + row(s, NU_PHI + 3 * k, x, 6);
            out[6 + k] = row(s, DIAGONAL + 3 * k, x, 6);
        }
        out[9] = x[9];
    }

    public DMatrixRMaj toMatrix() {
        DMatrixRMaj matrix = new DMatrixRMaj(10, 10);
        for (int row = 0; row < 10; row++) {
            copyRow(row, matrix.data, 10 * row);
        }
        return matrix;
    }

    /** The matrix {@code ad(ξ)}, whose last corner alone is 0. */
    public static DMatrixRMaj ad(double[] xi) {
        TangentMap map = new TangentMap();
        Matrices3.setHat(0, xi[0], xi[1], xi[2], map.blocks, RHO_PHI);
        Matrices3.setHat(0, xi[3], xi[4], xi[5], map.blocks, NU_PHI);
        Matrices3.setHat(0, xi[6], xi[7], xi[8], map.blocks, DIAGONAL);
        Matrices3.setHat(-xi[9], 0, 0, 0, map.blocks, RHO_NU);
        System.arraycopy(xi, 3, map.blocks, RHO_IOTA, 3);
        map.corner = 0;
        return map.toMatrix();
    }

    private static double row(double[] s, int left, double[] x, int at) {
        return dot(s[left], x[at], s[left + 1], x[at + 1], s[left + 2], x[at + 2]);
    }

    private static double column(double[] s, int top, double x, double y, double z) {
        return dot(x, s[top], y, s[top + 3], z, s[top + 6]);
    }
}
