package org.sgal.solvers.internal.outliers;

import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Samples of the error of a least-squares solution, by fitting simulated noise (a parametric bootstrap).
 *
 * <p>For the whitened Jacobian J and white noise ε, the fit {@code δ = (JᵀJ)⁻¹Jᵀε} has the solution's covariance, and
 * {@code ε − Jδ} has the covariance of its residuals. So one multiple solve gives the covariance of any prediction and of
 * any set of residuals. Exact values would take a solve for each row.
 *
 * <p>Matrices here have a column for each sample, and a last column for the observed errors.
 */
final class PosteriorSamples {
    /** One sample for each bit of a random long. */
    static final int COUNT = Long.SIZE;

    static final int COLUMNS = COUNT + 1;

    private final Problem whole;
    private final double[] state;
    private final DMatrixRMaj[] roots;

    /** δ for each variable, with a row for each of its unknowns in the whole problem. */
    private final DMatrixRMaj[] fits;

    /** By factor. The entries of outliers are null. */
    private final Linearization[] inliers;

    /** A whitened error, and its Jacobian for each of the factor's variables. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Linearization(DMatrixRMaj root, DMatrixRMaj error, DMatrixRMaj[] jacobians) {}

    /**
     * @param roots a square R with {@code RᵀR = Ω} for each factor of the whole problem
     * @param equations those of the inliers, factored at the state
     */
    PosteriorSamples(Problem whole, DMatrixRMaj[] roots, NormalEquations equations, double[] state) {
        this.whole = whole;
        this.roots = roots;
        this.state = state;
        fits = new DMatrixRMaj[whole.variables().count()];
        for (int v = 0; v < fits.length; v++) {
            fits[v] = new DMatrixRMaj(whole.variables().size(v), COLUMNS);
        }
        inliers = new Linearization[whole.factorCount()];
        Problem solved = equations.objective().problem();
        FactorJacobian evaluator = new FactorJacobian(whole);
        for (int k = 0; k < solved.factorCount(); k++) {
            int f = solved.givenIndex(k);
            inliers[f] = linearize(evaluator, f, true);
            DMatrixRMaj errors = errors(f);
            for (int slot = 0; slot < whole.arity(f); slot++) {
                CommonOps_DDRM.multAddTransA(inliers[f].jacobians[slot], errors, fits[whole.variable(f, slot)]);
            }
        }
        double[] sides = new double[equations.objective().layout().dimension() * COLUMNS];
        exchange(equations, sides, true);
        equations.cholesky().solve(sides, COLUMNS);
        exchange(equations, sides, false);
    }

    double[] state() {
        return state;
    }

    /** The innovation of a factor that is not among the inliers. */
    Innovation predict(int f) {
        Linearization factor = linearize(new FactorJacobian(whole), f, false);
        DMatrixRMaj change = new DMatrixRMaj(factor.error.numRows, COLUMNS);
        subtractFit(f, factor, change);
        return Innovation.ofPrediction(covariance(change), factor.error);
    }

    /** An inlier's whitened errors after the fit. */
    DMatrixRMaj residuals(int f) {
        DMatrixRMaj residuals = errors(f);
        subtractFit(f, inliers[f], residuals);
        return residuals;
    }

    /** The matrix that whitens an inlier's error, with the weight of its loss. */
    DMatrixRMaj root(int f) {
        return inliers[f].root;
    }

    /** δ of a variable, with a row for each component of its tangent space. */
    DMatrixRMaj ofVariable(int v) {
        Variables variables = whole.variables();
        DMatrixRMaj all = new DMatrixRMaj(variables.kind(v).dimension(), COLUMNS);
        for (int k = 0; k < fits[v].numRows; k++) {
            System.arraycopy(fits[v].data, k * COLUMNS, all.data, variables.component(v, k) * COLUMNS, COLUMNS);
        }
        return all;
    }

    /** The covariance of the simulated columns. */
    static DMatrixRMaj covariance(DMatrixRMaj columns) {
        DMatrixRMaj covariance = new DMatrixRMaj(columns.numRows, columns.numRows);
        for (int i = 0; i < columns.numRows; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int k = 0; k < COUNT; k++) {
                    sum += columns.data[i * COLUMNS + k] * columns.data[j * COLUMNS + k];
                }
                covariance.unsafe_set(i, j, sum / COUNT);
                covariance.unsafe_set(j, i, sum / COUNT);
            }
        }
        return covariance;
    }

    /** The column of the observed errors. */
    static DMatrixRMaj observed(DMatrixRMaj columns) {
        return CommonOps_DDRM.extractColumn(columns, COUNT, null);
    }

    private Linearization linearize(FactorJacobian evaluator, int f, boolean weighted) {
        double[] columns = evaluator.columns(f, v -> whole.variables().value(v, state));
        DMatrixRMaj root = roots[f];
        if (weighted && whole.loss(f).isRobust()) {
            root = root.copy();
            CommonOps_DDRM.scale(
                    Math.sqrt(whole.loss(f).weight(whole.factor(f).noise().chi2(columns))), root);
        }
        DMatrixRMaj[] jacobians = new DMatrixRMaj[whole.arity(f)];
        for (int slot = 0, first = 1; slot < jacobians.length; first += jacobians[slot++].numCols) {
            jacobians[slot] = whiten(root, columns, first, whole.variables().size(whole.variable(f, slot)));
        }
        return new Linearization(root, whiten(root, columns, 0, 1), jacobians);
    }

    /** The root times some columns of a column-major matrix. */
    private static DMatrixRMaj whiten(DMatrixRMaj root, double[] columns, int first, int count) {
        int rows = root.numRows;
        DMatrixRMaj transposed = new DMatrixRMaj(count, rows);
        System.arraycopy(columns, first * rows, transposed.data, 0, count * rows);
        return CommonOps_DDRM.multTransB(root, transposed, null);
    }

    /** Random signs have the variance of white noise. They depend only on the factor, so a repeated test agrees. */
    private DMatrixRMaj errors(int f) {
        DMatrixRMaj error = inliers[f].error, errors = new DMatrixRMaj(error.numRows, COLUMNS);
        SplittableRandom random = new SplittableRandom(f);
        for (int row = 0; row < error.numRows; row++) {
            long signs = random.nextLong();
            for (int k = 0; k < COUNT; k++) {
                errors.unsafe_set(row, k, 2 * (int) ((signs >>> k) & 1) - 1);
            }
            errors.unsafe_set(row, COUNT, error.get(row));
        }
        return errors;
    }

    private void subtractFit(int f, Linearization factor, DMatrixRMaj errors) {
        for (int slot = 0; slot < factor.jacobians.length; slot++) {
            CommonOps_DDRM.multAdd(-1, factor.jacobians[slot], fits[whole.variable(f, slot)], errors);
        }
    }

    /** Copies the fits' rows into the solver's vector, or back. The rows that an anchor holds are then zero. */
    private void exchange(NormalEquations equations, double[] sides, boolean toSolver) {
        Variables anchored = equations.objective().problem().variables();
        for (int v = 0; v < fits.length; v++) {
            for (int k = 0, row = 0; k < anchored.size(v); k++) {
                while (whole.variables().component(v, row) != anchored.component(v, k)) {
                    row++;
                }
                int at = (equations.objective().layout().offset(v) + k) * COLUMNS;
                if (toSolver) {
                    System.arraycopy(fits[v].data, row * COLUMNS, sides, at, COLUMNS);
                } else {
                    System.arraycopy(sides, at, fits[v].data, row * COLUMNS, COLUMNS);
                }
            }
            if (toSolver) {
                fits[v].zero();
            }
        }
    }
}
