package org.sgal.solvers.internal.outliers;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.cholesky.numeric.SelectedInverse;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** What a factor of a solution costs the others. A stiff false closure bends the map until its own error is small. */
final class LeaveOneOut {
    /** The most by which a factor's chi2 is multiplied. One that nothing else checks would give 0/0. */
    static final double MAX_GAIN = 1000;

    private final Problem problem;
    private final double[] state;
    private final SelectedInverse inverse;

    /** From equations that were last factored at this state. */
    LeaveOneOut(NormalEquations equations, double[] state) {
        this.state = state;
        problem = equations.objective().problem();
        inverse = new SelectedInverse(equations.cholesky());
    }

    /** The fall in cost if the factor were removed: {@code eᵀ(Ω⁻¹ − JΣJᵀ)⁻¹e}. */
    double chi2(int f) {
        DMatrixRMaj information = problem.factor(f).noise().information();
        int rows = information.numRows, unknowns = FactorJacobian.unknowns(problem, f);
        double[] columns = FactorJacobian.columns(problem, f, state);
        DMatrixRMaj transposed = new DMatrixRMaj(unknowns, rows);
        System.arraycopy(columns, rows, transposed.data, 0, unknowns * rows);
        DMatrixRMaj explained = CommonOps_DDRM.multTransA(
                transposed, CommonOps_DDRM.mult(covariance(f, unknowns), transposed, null), null);
        CommonOps_DDRM.scale(
                -problem.loss(f).weight(problem.factor(f).noise().chi2(columns)) * (1 - 1 / MAX_GAIN), explained);
        return Innovation.of(information, explained, columns).chi2();
    }

    private DMatrixRMaj covariance(int f, int unknowns) {
        DMatrixRMaj joint = new DMatrixRMaj(unknowns, unknowns);
        for (int a = 0, row = 0; a < problem.arity(f); a++) {
            int i = problem.variable(f, a), height = problem.variables().size(i);
            for (int b = 0, column = 0; height > 0 && b < problem.arity(f); b++) {
                int j = problem.variable(f, b), width = problem.variables().size(j);
                if (width > 0) {
                    DMatrixRMaj block = new DMatrixRMaj(height, width);
                    inverse.block(i, j, block.data);
                    CommonOps_DDRM.insert(block, joint, row, column);
                }
                column += width;
            }
            row += height;
        }
        return joint;
    }
}
