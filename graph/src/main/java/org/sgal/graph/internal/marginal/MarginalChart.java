package org.sgal.graph.internal.marginal;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.MarginalResidual.Variable;
import org.sgal.lie.SGal3;

/** The coordinates y of all variables of a {@code MarginalResidual}. Stored factors depend on their definition. */
public final class MarginalChart {
    private static final int NONE = -1;

    private final List<Variable> variables;
    private final RotationAxis rotationAxis;
    private final int reference;
    private final VariableChart[] coordinates;
    private final int[] start;

    public MarginalChart(List<Variable> variables) {
        this(variables, RotationAxis.NONE);
    }

    public MarginalChart(List<Variable> variables, RotationAxis rotationAxis) {
        this.variables = List.copyOf(variables);
        this.rotationAxis = rotationAxis;
        reference = chooseReference(variables);
        coordinates = new VariableChart[variables.size()];
        start = new int[variables.size() + 1];
        for (int v = 0; v < coordinates.length; v++) {
            Variable variable = variables.get(v);
            coordinates[v] = v == reference
                    ? new ReferenceChart((SGal3) variable.value(), variable.components(), rotationAxis)
                    : VariableChart.of(variable, reference == NONE ? null : variables.get(reference));
            start[v + 1] = start[v] + coordinates[v].size();
        }
    }

    /** The first of the poses with the most components. */
    private static int chooseReference(List<Variable> variables) {
        int best = NONE, most = 0;
        for (int v = 0; v < variables.size(); v++) {
            Variable variable = variables.get(v);
            if (VariableChart.isPose(variable) && variable.components().count() > most) {
                most = variable.components().count();
                best = v;
            }
        }
        return best;
    }

    public List<Variable> variables() {
        return variables;
    }

    public RotationAxis rotationAxis() {
        return rotationAxis;
    }

    /** The index of the reference pose, or −1. */
    public int reference() {
        return reference;
    }

    /** The three columns of a root for the position of an element of SGal(3), with zeros for those that are not free. */
    public DMatrixRMaj positionColumns(DMatrixRMaj root, int v) {
        return RotationAxis.columns(root, start[v], variables.get(v).components(), SGal3.RHO, SGal3.NU);
    }

    public int size() {
        return start[coordinates.length];
    }

    /** Refuses a user's manifold whose coordinates are not its steps, to first order. */
    public void requireConsistent() {
        for (VariableChart each : coordinates) {
            if (each instanceof VariableChart.OnManifold<?> own) {
                own.requireConsistent();
            }
        }
    }

    /** A chart that equals this one to first order, with the rotation axis fitted to these rows. */
    public MarginalChart withAxisOf(DMatrixRMaj root) {
        return reference == NONE
                ? this
                : new MarginalChart(
                        variables,
                        RotationAxis.of(
                                root, start[reference], variables.get(reference).components()));
    }

    /** Returns y at some values and, if asked, writes the Jacobians of {@code R y}. */
    public double[] coordinates(List<?> values, DMatrixRMaj root, @Nullable List<JacobianBlock> jacobians) {
        double[] y = new double[size()];
        SGal3 pose = reference == NONE ? SGal3.IDENTITY : (SGal3) values.get(reference);
        for (int v = 0; v < coordinates.length; v++) {
            VariableChart.Local local = coordinates[v].at(values.get(v), pose, jacobians != null);
            System.arraycopy(local.y(), 0, y, start[v], start[v + 1] - start[v]);
            if (jacobians != null) {
                addProduct(root, start[v], local.byOwn(), jacobians.get(v));
                if (reference != NONE) {
                    addProduct(root, start[v], local.byReference(), jacobians.get(reference));
                }
            }
        }
        return y;
    }

    /** Adds the product of R's columns from the first on and a derivative of their coordinates. */
    private static void addProduct(DMatrixRMaj root, int first, @Nullable DMatrixRMaj derivative, JacobianBlock sum) {
        if (derivative == null) {
            return;
        }
        double[] product = new double[derivative.numCols];
        for (int row = 0; row < root.numRows; row++) {
            for (int k = 0; k < derivative.numRows; k++) {
                double weight = root.data[row * root.numCols + first + k];
                for (int c = 0, at = k * product.length; weight != 0 && c < product.length; c++) {
                    product[c] += weight * derivative.data[at + c];
                }
            }
            for (int c = 0; c < product.length; c++) {
                sum.add(row, c, product[c]);
                product[c] = 0;
            }
        }
    }

    /** The derivative of the steps δ by y at the linearization point. */
    public Change changeOfBasis() {
        if (reference == NONE) {
            return new Change(0, new DMatrixRMaj(size(), 0));
        }
        SGal3 pose = (SGal3) variables.get(reference).value();
        int[] free = variables.get(reference).components().indices();
        DMatrixRMaj steps = new DMatrixRMaj(size(), free.length), own = new DMatrixRMaj(free.length, free.length);
        for (int v = 0; v < coordinates.length; v++) {
            Variable variable = variables.get(v);
            DMatrixRMaj derivative = coordinates[v] instanceof VariableChart.OnManifold
                    ? null
                    : coordinates[v].at(variable.value(), pose, true).byReference();
            for (int row = 0; derivative != null && row < derivative.numRows; row++) {
                for (int k = 0; k < free.length; k++) {
                    if (v == reference) {
                        own.set(row, k, derivative.get(row, free[k]));
                        steps.set(start[v] + row, k, row == k ? 1 : 0);
                    } else {
                        steps.set(start[v] + row, k, -derivative.get(row, free[k]));
                    }
                }
            }
        }
        CommonOps_DDRM.invert(own);
        return new Change(start[reference], CommonOps_DDRM.mult(steps, own, null));
    }

    /** A matrix N that is the identity but for some columns, which stand from the first on. */
    public record Change(int first, DMatrixRMaj columns) {
        /** {@code A N}. */
        public DMatrixRMaj ofColumns(DMatrixRMaj matrix) {
            DMatrixRMaj changed = matrix.copy();
            if (columns.numCols > 0 && matrix.numRows > 0) {
                CommonOps_DDRM.insert(CommonOps_DDRM.mult(matrix, columns, null), changed, 0, first);
            }
            return changed;
        }

        /** The diagonal of {@code Nᵀ D N}: the size of the terms that cancel in the changed information. */
        public double[] ofDiagonal(double[] diagonal) {
            double[] changed = diagonal.clone();
            for (int k = 0; k < columns.numCols; k++) {
                changed[first + k] = 0;
                for (int row = 0; row < diagonal.length; row++) {
                    changed[first + k] += diagonal[row] * columns.get(row, k) * columns.get(row, k);
                }
            }
            return changed;
        }
    }
}
