package org.sgal.graph;

import java.util.ArrayList;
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

    private JacobianChecker() {}

    /**
     * The outcome of a check.
     *
     * @param analytic the residual's own Jacobians, one for each value
     * @param numeric the same by differences
     * @param worstError the largest difference, as a share of the largest entry; infinite if an entry is not finite or
     *     the error depends on whether Jacobians are asked for
     * @param message where the worst difference is
     */
    public record Report(List<DMatrixRMaj> analytic, List<DMatrixRMaj> numeric, double worstError, String message) {}

    /**
     * Checks the Jacobians to 1e-6 at the given frames and vectors.
     *
     * @throws AssertionError naming the worst entry
     */
    public static void verify(Residual residual, Object... values) {
        Report report = check(residual, values);
        if (report.worstError() > DEFAULT_TOLERANCE) {
            throw new AssertionError(residual.getClass().getName() + ": " + report.message());
        }
    }

    /** Both Jacobians at the given frames and vectors, and their worst difference. */
    public static Report check(Residual residual, Object... values) {
        List<Object> point = List.of(values);
        List<JacobianBlock> blocks = new ArrayList<>();
        List<DMatrixRMaj> numeric = new ArrayList<>();
        for (int variable = 0; variable < values.length; variable++) {
            DMatrixRMaj block = values[variable] instanceof RealVector
                    ? differentiate(residual, point, variable, RealVector.SPACE)
                    : differentiate(residual, point, variable, SGal3.GROUP);
            numeric.add(block);
            blocks.add(new JacobianBlock(block.numRows, block.numCols));
        }
        double[] error = new double[residual.dimension()];
        residual.evaluate(point, error, blocks);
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
        return compare(analytic, numeric);
    }

    private static Report compare(List<DMatrixRMaj> analytic, List<DMatrixRMaj> numeric) {
        double scale = SMALLEST_SCALE;
        for (DMatrixRMaj block : numeric) {
            scale = Math.max(scale, CommonOps_DDRM.elementMaxAbs(block));
        }
        double worst = 0;
        String message = "the Jacobians agree";
        for (int variable = 0; variable < analytic.size(); variable++) {
            DMatrixRMaj given = analytic.get(variable), found = numeric.get(variable);
            for (int k = 0; k < given.getNumElements(); k++) {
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

    private static <T> DMatrixRMaj differentiate(
            Residual residual, List<Object> point, int variable, Manifold<T> type) {
        if (!type.type().isInstance(point.get(variable))) {
            throw new IllegalArgumentException("value " + variable + " must be an SGal3 or a RealVector, not a "
                    + point.get(variable).getClass().getName());
        }
        int columns = type.dimension(type.type().cast(point.get(variable)));
        JacobianBlock jacobian = new JacobianBlock(residual.dimension(), columns);
        Differences differences = new Differences(residual, point, 0);
        for (int column = 0; column < columns; column++) {
            differences.fill(variable, type, column, jacobian);
        }
        return jacobian.toMatrix();
    }

    private static double[] errorAt(Residual residual, List<Object> point) {
        double[] error = new double[residual.dimension()];
        residual.evaluate(point, error, null);
        return error;
    }
}
