package org.sgal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.internal.Differences;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * Compares a residual's Jacobians with extrapolated central differences. In a test, one line does it:
 *
 * <pre>{@code JacobianChecker.verify(new Height(0.2), frame);}</pre>
 */
public final class JacobianChecker {
    private static final double DEFAULT_TOLERANCE = 1e-6;

    /** Keeps rounding from counting as an error where the whole Jacobian vanishes. */
    private static final double SMALLEST_SCALE = 1e-4;

    /** Keeps a row or a column in a large unit from hiding the faults of the others. */
    private static final double WIDEST_RANGE = 1e3;

    private JacobianChecker() {}

    /**
     * The outcome of a check.
     *
     * @param analytic the residual's own Jacobians, one for each value; those that it leaves unwritten as a solver fills them
     * @param numeric the Jacobians from central differences
     * @param worstError the largest difference, as a fraction of the largest entry, or of less in a row or a column that is far
     *     smaller; infinite if an entry is not finite or the error depends on whether Jacobians are asked for
     * @param message where the worst difference is
     */
    public record Report(List<DMatrixRMaj> analytic, List<DMatrixRMaj> numeric, double worstError, String message) {}

    /**
     * Checks the Jacobians to 1e-6 at the given frames and vectors.
     *
     * @throws AssertionError naming the worst entry
     */
    public static void verify(Residual residual, Object... values) {
        require(residual, check(residual, values));
    }

    /**
     * Checks a factor's Jacobians to 1e-6 at the values of its keys, which may be of any kind.
     *
     * @throws AssertionError naming the worst entry
     */
    public static void verify(Factor factor, Values values) {
        require(factor.residual(), check(factor, values));
    }

    /**
     * Checks the laws of a manifold near a value.
     *
     * @throws AssertionError naming the law that is broken
     */
    public static <T> void verify(Manifold<T> manifold, T value) {
        ManifoldLaws.verify(manifold, value);
    }

    /** Both Jacobians at the given frames and vectors, and their worst difference. */
    public static Report check(Residual residual, Object... values) {
        List<Manifold<?>> types = new ArrayList<>();
        for (Object value : values) {
            if (!(value instanceof SGal3 || value instanceof RealVector)) {
                throw new IllegalArgumentException("value " + types.size() + " must be an SGal3 or a RealVector, not a "
                        + value.getClass().getName() + "; for another kind, pass a Factor and its Values");
            }
            types.add(value instanceof SGal3 ? SGal3.GROUP : RealVector.SPACE);
        }
        return check(residual, types, List.of(values));
    }

    /** Both Jacobians of a factor at the values of its keys, and their worst difference. */
    public static Report check(Factor factor, Values values) {
        List<Manifold<?>> types = new ArrayList<>();
        List<Object> point = new ArrayList<>();
        for (Key<?> key : factor.keys()) {
            types.add(key.type());
            point.add(values.get(key));
        }
        return check(factor.residual(), types, point);
    }

    private static void require(Residual residual, Report report) {
        if (report.worstError() > DEFAULT_TOLERANCE) {
            throw new AssertionError(residual.getClass().getName() + ": " + report.message());
        }
    }

    private static Report check(Residual residual, List<Manifold<?>> types, List<Object> point) {
        List<JacobianBlock> blocks = new ArrayList<>();
        for (int variable = 0; variable < point.size(); variable++) {
            blocks.add(new JacobianBlock(residual.dimension(), dimension(types.get(variable), point.get(variable))));
        }
        double[] error = new double[residual.dimension()];
        residual.evaluate(point, error, blocks);
        List<DMatrixRMaj> numeric = new ArrayList<>();
        Differences exact = new Differences(residual, types, point, 0),
                solvers = new Differences(residual, types, point, Differences.TOLERANCE);
        double uncertainty = 0;
        for (int variable = 0; variable < point.size(); variable++) {
            JacobianBlock own = blocks.get(variable), found = new JacobianBlock(own.rows(), own.columns());
            boolean leftToSolvers = !own.isWritten();
            for (int column = 0; column < own.columns(); column++) {
                uncertainty = Math.max(uncertainty, exact.fill(variable, column, found));
                if (leftToSolvers) {
                    solvers.fill(variable, column, own);
                }
            }
            numeric.add(found.toMatrix());
        }
        List<DMatrixRMaj> analytic =
                blocks.stream().map(JacobianBlock::toMatrix).toList();
        double[] alone = errorAt(residual, point);
        for (int row = 0; row < error.length; row++) {
            if (!(Math.abs(error[row] - alone[row]) <= 1e-9 * (1 + Math.abs(error[row])))) {
                String message =
                        "error " + row + " is " + error[row] + " with Jacobians and " + alone[row] + " without";
                return new Report(analytic, numeric, Double.POSITIVE_INFINITY, message);
            }
        }
        return compare(analytic, numeric, uncertainty);
    }

    private static Report compare(List<DMatrixRMaj> analytic, List<DMatrixRMaj> numeric, double uncertainty) {
        double[] largestInRow = new double[numeric.isEmpty() ? 0 : numeric.get(0).numRows];
        for (DMatrixRMaj block : numeric) {
            for (int k = 0; k < block.getNumElements(); k++) {
                largestInRow[k / block.numCols] = Math.max(largestInRow[k / block.numCols], Math.abs(block.get(k)));
            }
        }
        double largest = Arrays.stream(largestInRow).reduce(SMALLEST_SCALE, Math::max);
        double floor = Math.max(1, 10 * uncertainty / DEFAULT_TOLERANCE);
        double worst = 0;
        String message = "the Jacobians agree";
        for (int variable = 0; variable < analytic.size(); variable++) {
            DMatrixRMaj given = analytic.get(variable), found = numeric.get(variable);
            for (int k = 0; k < given.getNumElements(); k++) {
                double largestInColumn =
                        CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.extractColumn(found, k % found.numCols, null));
                double near = Math.min(largestInRow[k / found.numCols], largestInColumn);
                double scale = Math.min(largest, Math.max(floor, WIDEST_RANGE * near));
                double difference = Math.abs(given.get(k) - found.get(k)) / scale;
                if (Double.isNaN(difference) || difference > worst) {
                    worst = Double.isNaN(difference) ? Double.POSITIVE_INFINITY : difference;
                    message = "in the Jacobian of variable " + variable + ", row " + k / given.numCols + ", column "
                            + k % given.numCols + " is " + given.get(k) + " but differences give " + found.get(k);
                }
            }
        }
        return new Report(analytic, numeric, worst, message);
    }

    private static <T> int dimension(Manifold<T> type, Object value) {
        return type.dimension(type.type().cast(value));
    }

    private static double[] errorAt(Residual residual, List<Object> point) {
        double[] error = new double[residual.dimension()];
        residual.evaluate(point, error, null);
        return error;
    }
}
