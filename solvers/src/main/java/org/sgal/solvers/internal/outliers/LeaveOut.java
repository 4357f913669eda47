package org.sgal.solvers.internal.outliers;

import static org.sgal.solvers.internal.outliers.Posterior.SAMPLES;

import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/**
 * How a solution's factors compare with what the others predict for them. A false closure, and more so a run of them,
 * bends the map until its own error is small. So the residuals are compared with those that simulated noise leaves
 * after the same fit, which takes one solve for all factors and all groups.
 */
final class LeaveOut {
    /** The simulated errors, then the real one. */
    private static final int COLUMNS = SAMPLES + 1;

    /** The share of its variance that a residual is taken to keep where nothing else checks it. */
    private static final double UNCHECKED = 1e-12;

    private final Problem problem;
    private final Layout layout;
    private final double[] state;

    /** The step that fits each column of errors. */
    private final double[] steps;

    /** A factor's whitened rows. */
    private record Rows(DMatrixRMaj root, DMatrixRMaj jacobian, DMatrixRMaj errors) {}

    private final int[] position;

    /** From equations that were last factored at this state. Factors are named by their index in the whole graph. */
    LeaveOut(NormalEquations equations, double[] state, int factorCount) {
        this.state = state;
        problem = equations.objective().problem();
        layout = equations.objective().layout();
        steps = new double[layout.dimension() * COLUMNS];
        position = new int[factorCount];
        for (int f = 0; f < problem.factorCount(); f++) {
            position[problem.givenIndex(f)] = f;
            Rows rows = rows(f);
            double[] pull = CommonOps_DDRM.multTransA(rows.jacobian, rows.errors, null).data;
            for (int slot = 0, at = 0; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot), length = problem.variables().size(v) * COLUMNS;
                for (int k = 0, first = layout.offset(v) * COLUMNS; k < length; k++) {
                    steps[first + k] += pull[at++];
                }
            }
        }
        equations.cholesky().solve(steps, COLUMNS);
    }

    /** For one factor. */
    Innovation of(int factor) {
        DMatrixRMaj residuals = residuals(position[factor], rows(position[factor]));
        DMatrixRMaj kept = covariance(residuals);
        CommonOps_DDRM.addEquals(kept, UNCHECKED, CommonOps_DDRM.identity(kept.numRows));
        Innovation inverse = Innovation.of(kept, CommonOps_DDRM.extractColumn(residuals, SAMPLES, null));
        return new Innovation(inverse.chi2(), -inverse.vagueness());
    }

    /**
     * For the one offset that closures share if they all mistake one place for another. It is expressed as an error of
     * the closure that stands for them, and is never surer than that closure alone: neighbours share their errors.
     */
    Innovation of(List<LoopClosure> group, LoopClosure reference) {
        int size = reference.dimension();
        DMatrixRMaj pulls = new DMatrixRMaj(size, COLUMNS), stiffness = new DMatrixRMaj(size, size);
        for (LoopClosure closure : group) {
            Rows rows = rows(position[closure.factor]);
            DMatrixRMaj shift = CommonOps_DDRM.mult(rows.root, closure.shift(reference, state), null);
            CommonOps_DDRM.multAddTransA(shift, residuals(position[closure.factor], rows), pulls);
            CommonOps_DDRM.multAddTransA(shift, shift, stiffness);
        }
        DMatrixRMaj covariance = covariance(pulls);
        // The stiffness is singular where the closures leave a direction open.
        CommonOps_DDRM.addEquals(
                covariance, UNCHECKED * CommonOps_DDRM.trace(stiffness), CommonOps_DDRM.identity(size));
        if (!CommonOps_DDRM.invert(covariance)) {
            return Innovation.UNTESTED;
        }
        DMatrixRMaj offset = CommonOps_DDRM.mult(covariance, CommonOps_DDRM.extractColumn(pulls, SAMPLES, null), null);
        return Innovation.of(problem.factor(position[reference.factor]).noise().information(), covariance, offset.data);
    }

    private static DMatrixRMaj covariance(DMatrixRMaj columns) {
        DMatrixRMaj simulated = CommonOps_DDRM.extract(columns, 0, columns.numRows, 0, SAMPLES);
        DMatrixRMaj covariance = new DMatrixRMaj(columns.numRows, columns.numRows);
        CommonOps_DDRM.multTransB(1.0 / SAMPLES, simulated, simulated, covariance);
        return covariance;
    }

    private DMatrixRMaj residuals(int f, Rows rows) {
        DMatrixRMaj step = new DMatrixRMaj(rows.jacobian.numCols, COLUMNS);
        for (int slot = 0, at = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot), length = problem.variables().size(v) * COLUMNS;
            if (length > 0) {
                System.arraycopy(steps, layout.offset(v) * COLUMNS, step.data, at, length);
                at += length;
            }
        }
        return CommonOps_DDRM.subtract(rows.errors, CommonOps_DDRM.mult(rows.jacobian, step, null), null);
    }

    /** The same simulated errors at each call, so that they need not be stored. */
    private Rows rows(int f) {
        var noise = problem.factor(f).noise();
        int size = noise.dimension(), unknowns = FactorJacobian.unknowns(problem, f);
        double[] columns = FactorJacobian.columns(problem, f, state);
        DMatrixRMaj root = new DMatrixRMaj(size, size);
        List<double[]> rootRows = Whitening.root(noise);
        for (int row = 0; row < rootRows.size(); row++) {
            System.arraycopy(rootRows.get(row), 0, root.data, row * size, size);
        }
        CommonOps_DDRM.scale(Math.sqrt(problem.loss(f).weight(noise.chi2(columns))), root);
        DMatrixRMaj whitened = CommonOps_DDRM.multTransB(root, DMatrixRMaj.wrap(1 + unknowns, size, columns), null);
        DMatrixRMaj jacobian = new DMatrixRMaj(size, unknowns), errors = new DMatrixRMaj(size, COLUMNS);
        SplittableRandom random = new SplittableRandom(problem.givenIndex(f));
        for (int row = 0; row < size; row++) {
            System.arraycopy(whitened.data, row * (1 + unknowns) + 1, jacobian.data, row * unknowns, unknowns);
            long signs = random.nextLong();
            for (int sample = 0; sample < SAMPLES; sample++) {
                errors.unsafe_set(row, sample, (double) (2 * ((signs >>> sample) & 1) - 1));
            }
            errors.unsafe_set(row, SAMPLES, whitened.get(row, 0));
        }
        return new Rows(root, jacobian, errors);
    }
}
