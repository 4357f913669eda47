package org.sgal.solvers.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Residual;
import org.sgal.graph.internal.Differences;
import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;

/**
 * Calls any residual on a flat state. The result is a column-major matrix: first the error, then a column for each
 * unknown of each of the factor's variables.
 */
public final class FactorJacobian {
    private FactorJacobian() {}

    /** The number of unknowns that the factor touches, with a variable that it takes twice counted twice. */
    public static int unknowns(Problem problem, int f) {
        int count = 0;
        for (int slot = 0; slot < problem.arity(f); slot++) {
            count += problem.variables().size(problem.variable(f, slot));
        }
        return count;
    }

    /** The error alone. */
    public static double[] error(Problem problem, int f, double[] state) {
        return call(problem, f, state, null);
    }

    /** The error and the Jacobian. */
    public static double[] columns(Problem problem, int f, double[] state) {
        return columns(problem, f, state, false);
    }

    /** The same with every Jacobian by differences. */
    public static double[] differencedColumns(Problem problem, int f, double[] state) {
        return columns(problem, f, state, true);
    }

    private static double[] columns(Problem problem, int f, double[] state, boolean differenced) {
        Variables variables = problem.variables();
        int rows = problem.factor(f).noise().dimension();
        List<JacobianBlock> blocks = new ArrayList<>(problem.arity(f));
        for (int slot = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            int width = variables.isFrame(v) ? SGal3.DIMENSION : variables.at(v + 1) - variables.at(v);
            blocks.add(new JacobianBlock(rows, width));
        }
        double[] columns = new double[rows * (1 + unknowns(problem, f))];
        System.arraycopy(call(problem, f, state, blocks), 0, columns, 0, rows);
        for (int slot = 0, at = rows; slot < blocks.size(); slot++) {
            int v = problem.variable(f, slot);
            JacobianBlock block = blocks.get(slot);
            if (variables.size(v) > 0 && (differenced || !block.isWritten())) {
                Differences differences = new Differences(
                        problem.factor(f).residual(),
                        problem.factor(f).keys().stream()
                                .<Manifold<?>>map(Key::type)
                                .toList(),
                        values(problem, f, state),
                        Differences.TOLERANCE);
                for (int column = 0; column < block.columns(); column++) {
                    if (variables.isCharted(v) || !variables.isFrame(v) || (variables.free(v) >> column & 1) != 0) {
                        differences.fill(slot, column, block);
                    }
                }
            }
            if (variables.isCharted(v)) {
                DMatrixRMaj chart = HeldComponents.jacobian(
                        variables.frame(v, variables.givenState()), variables.frame(v, state), variables.free(v));
                block.set(0, 0, CommonOps_DDRM.mult(block.toMatrix(), chart, null));
            }
            for (int k = 0; k < variables.size(v); k++) {
                int component = variables.component(v, k);
                for (int row = 0; row < rows; row++) {
                    columns[at++] = block.get(row, component);
                }
            }
        }
        return columns;
    }

    private static List<Object> values(Problem problem, int f, double[] state) {
        List<Object> values = new ArrayList<>(problem.arity(f));
        for (int slot = 0; slot < problem.arity(f); slot++) {
            values.add(problem.variables().value(problem.variable(f, slot), state));
        }
        return values;
    }

    private static double[] call(Problem problem, int f, double[] state, @Nullable List<JacobianBlock> blocks) {
        List<Object> values = values(problem, f, state);
        Residual residual = problem.factor(f).residual();
        double[] error = new double[residual.dimension()];
        try {
            residual.evaluate(values, error, blocks);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(problem.describe(f) + " cannot be evaluated: " + e.getMessage(), e);
        }
        return error;
    }
}
