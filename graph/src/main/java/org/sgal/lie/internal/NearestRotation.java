package org.sgal.lie.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The rotation nearest to a 3×3 matrix in the Frobenius norm. An instance is scratch space for one thread. */
public final class NearestRotation {
    private static final int MAX_POLAR_STEPS = 30;

    /** Newton's polar iteration converges quadratically, so the step after one this small would be rounding. */
    private static final double POLAR_TOLERANCE = 1e-8;

    private final double[] m = new double[9];
    private final double[] cofactors = new double[9];

    /** Writes the quaternion for a finite, row-major matrix. */
    public void project(double[] matrix, int i, double[] quaternion, int at) {
        System.arraycopy(matrix, i, m, 0, 9);
        if (orthogonalize()) {
            readQuaternion(quaternion, at);
        } else {
            projectByEigenvector(matrix, i, quaternion, at);
        }
        Quaternions.normalize(quaternion, at);
    }

    /** Newton's iteration for the polar factor, which is the answer when the determinant is clearly positive. */
    private boolean orthogonalize() {
        for (int step = 0; step < MAX_POLAR_STEPS; step++) {
            cross(3, 6, 0);
            cross(6, 0, 3);
            cross(0, 3, 6);
            double determinant = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2];
            double own = 0, inverse = 0;
            for (int k = 0; k < 9; k++) {
                own += m[k] * m[k];
                inverse += cofactors[k] * cofactors[k];
            }
            if (!(determinant > 1e-9 * own * Math.sqrt(own))) {
                return false;
            }
            double scale = Math.sqrt(Math.sqrt(inverse / own) / determinant);
            double inverseScale = 1 / (scale * determinant);
            double change = 0;
            for (int k = 0; k < 9; k++) {
                double direct = scale * m[k], inverted = inverseScale * cofactors[k];
                change += Math.abs(direct - inverted);
                m[k] = (direct + inverted) / 2;
            }
            if (change < POLAR_TOLERANCE) {
                return true;
            }
        }
        return false;
    }

    private void cross(int a, int b, int at) {
        cofactors[at] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
        cofactors[at + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
        cofactors[at + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
    }

    /** Takes the row of {@code 4 q qᵀ} with the largest diagonal, so that half turns keep their digits. */
    private void readQuaternion(double[] q, int at) {
        double trace = m[0] + m[4] + m[8];
        int i = m[0] >= m[4] && m[0] >= m[8] ? 0 : m[4] >= m[8] ? 1 : 2;
        int j = (i + 1) % 3, k = (i + 2) % 3;
        if (trace >= m[4 * i]) {
            q[at] = m[7] - m[5];
            q[at + 1] = m[2] - m[6];
            q[at + 2] = m[3] - m[1];
            q[at + 3] = 1 + trace;
        } else {
            q[at + i] = 1 + 2 * m[4 * i] - trace;
            q[at + j] = m[3 * j + i] + m[3 * i + j];
            q[at + k] = m[3 * k + i] + m[3 * i + k];
            q[at + 3] = m[3 * k + j] - m[3 * j + k];
        }
    }

    /** {@code trace(Mᵀ R(q))} is a quadratic form in q, whose top eigenvector serves for any matrix. */
    private static void projectByEigenvector(double[] a, int i, double[] q, int at) {
        double trace = a[i] + a[i + 4] + a[i + 8];
        DMatrixRMaj form = new DMatrixRMaj(4, 4);
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                form.set(row, column, a[i + 3 * row + column] + a[i + 3 * column + row] - (row == column ? trace : 0));
            }
            int next = (row + 1) % 3, last = (row + 2) % 3;
            double skew = a[i + 3 * last + next] - a[i + 3 * next + last];
            form.set(row, 3, skew);
            form.set(3, row, skew);
        }
        form.set(3, 3, trace);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(4, true, true);
        if (!eigen.decompose(form)) {
            throw new IllegalArgumentException("the matrix has no nearest rotation; check that it is finite");
        }
        int top = 3;
        for (int k = 0; k < 3; k++) {
            top = eigen.getEigenvalue(k).real > eigen.getEigenvalue(top).real ? k : top;
        }
        System.arraycopy(eigen.getEigenVector(top).data, 0, q, at, 4);
    }
}
