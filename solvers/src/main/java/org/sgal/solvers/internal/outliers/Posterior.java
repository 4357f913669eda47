package org.sgal.solvers.internal.outliers;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Samples of a solution's error. They give the joint covariance of any variables at once, where the exact one would
 * take a solve per row, or the fill of the very factors that are in doubt.
 */
final class Posterior {
    static final int SAMPLES = 64;

    private final Variables variables;
    private final double[] state;

    /** For each wanted variable, a column per sample, scaled so that the product with the transpose is a covariance. */
    private final DMatrixRMaj[] samples;

    /** From equations that were last factored at this state. */
    Posterior(NormalEquations equations, double[] state, boolean[] wanted) {
        this.state = state;
        variables = equations.objective().problem().variables();
        Layout layout = equations.objective().layout();
        samples = new DMatrixRMaj[wanted.length];
        for (int v = 0; v < wanted.length; v++) {
            samples[v] = new DMatrixRMaj(wanted[v] ? variables.size(v) : 0, SAMPLES);
        }
        Random random = new Random(1);
        double[] draw = new double[layout.dimension()];
        for (int sample = 0; sample < SAMPLES; sample++) {
            for (int k = 0; k < draw.length; k++) {
                // Only the variance matters, and a random sign has it without a Gaussian's cost.
                draw[k] = (random.nextBoolean() ? 1 : -1) / Math.sqrt(SAMPLES);
            }
            equations.cholesky().solveTransposed(draw);
            for (int v = 0; v < wanted.length; v++) {
                for (int k = 0; k < samples[v].numRows; k++) {
                    samples[v].unsafe_set(k, sample, draw[layout.offset(v) + k]);
                }
            }
        }
    }

    double[] state() {
        return state;
    }

    /** A variable's samples, with a row for each of a frame's components or a vector's entries. */
    DMatrixRMaj byComponent(int v, int rows) {
        DMatrixRMaj all = new DMatrixRMaj(rows, SAMPLES);
        for (int k = 0; k < samples[v].numRows; k++) {
            System.arraycopy(samples[v].data, k * SAMPLES, all.data, variables.component(v, k) * SAMPLES, SAMPLES);
        }
        return all;
    }

    /** For a factor of a problem over the same variables, none of which is held there. */
    Innovation innovation(Problem whole, int f) {
        DMatrixRMaj information = whole.factor(f).noise().information();
        int rows = information.numRows;
        double[] columns = FactorJacobian.columns(whole, f, state);
        DMatrixRMaj predicted = new DMatrixRMaj(rows, SAMPLES);
        for (int slot = 0, at = rows; slot < whole.arity(f); slot++) {
            int v = whole.variable(f, slot), size = whole.variables().size(v);
            int width = size == 0 ? 0 : 1 + whole.variables().component(v, size - 1);
            DMatrixRMaj transposed = new DMatrixRMaj(width, rows);
            for (int k = 0; k < size; k++, at += rows) {
                System.arraycopy(columns, at, transposed.data, whole.variables().component(v, k) * rows, rows);
            }
            if (size > 0) {
                CommonOps_DDRM.multAddTransA(transposed, byComponent(v, width), predicted);
            }
        }
        return Innovation.of(information, CommonOps_DDRM.multTransB(predicted, predicted, null), columns);
    }
}
