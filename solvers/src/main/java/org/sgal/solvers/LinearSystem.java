package org.sgal.solvers;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.marginalize.WhitenedFactor;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * A graph linearized at some values: the Gauss–Newton step δ minimizes {@code ‖J δ + e‖²}. The rows are whitened, and
 * multiplied by the root of the weight that the factor's loss has there. The columns are the free components of the
 * variables in their order. Nothing is anchored or damped. It is immutable; each matrix is a new copy.
 */
public final class LinearSystem {
    /** The rows or columns from {@code start} up to, but without, {@code end}. */
    public record Range(int start, int end) {
        /** How many they are. */
        public int size() {
            return end - start;
        }
    }

    private final Values values;
    private final int[] firstColumn;
    private final int[] firstRow;
    private final DMatrixSparseCSC transposed;
    private final DMatrixRMaj residual;

    private LinearSystem(Values values, Variables variables, List<WhitenedFactor> factors) {
        this.values = values;
        firstColumn =
                WhitenedFactor.starts(IntStream.range(0, variables.count()).toArray(), variables);
        firstRow = new int[factors.size() + 1];
        int entries = 0;
        for (int f = 0; f < factors.size(); f++) {
            firstRow[f + 1] = firstRow[f] + factors.get(f).rows().length;
            for (double[] row : factors.get(f).rows()) {
                entries = Math.addExact(entries, row.length - 1);
            }
        }
        residual = new DMatrixRMaj(firstRow[factors.size()], 1);
        transposed = new DMatrixSparseCSC(firstColumn[variables.count()], residual.numRows, entries);
        int next = 0;
        for (WhitenedFactor factor : factors) {
            for (double[] row : factor.rows()) {
                int at = 0;
                for (int v : factor.variables()) {
                    for (int column = firstColumn[v]; column < firstColumn[v + 1]; column++) {
                        transposed.nz_rows[transposed.nz_length] = column;
                        transposed.nz_values[transposed.nz_length++] = row[at++];
                    }
                }
                residual.data[next++] = row[at];
                transposed.col_idx[next] = transposed.nz_length;
            }
        }
    }

    /**
     * Linearizes every factor.
     *
     * @throws IllegalArgumentException if a factor is not finite at the values
     */
    public static LinearSystem of(FactorGraph graph, Values values) {
        Problem problem = Problem.of(graph.factors(), new Variables(values));
        List<WhitenedFactor> factors = new ArrayList<>(graph.size());
        for (int f = 0; f < graph.size(); f++) {
            factors.add(WhitenedFactor.of(problem, f));
        }
        return new LinearSystem(values.copy(), problem.variables(), factors);
    }

    /** J. A factor's blocks are stored whole, so the pattern does not depend on the values. */
    public DMatrixSparseCSC jacobian() {
        return CommonOps_DSCC.transpose(transposed, null, null);
    }

    /** e, as one column. With no robust loss, its squared length is the chi2. */
    public DMatrixRMaj residual() {
        return residual.copy();
    }

    /** {@code JᵀJ}, with both triangles. */
    public DMatrixSparseCSC information() {
        return CommonOps_DSCC.mult(transposed, jacobian(), null);
    }

    /** {@code Jᵀe}, as one column: half the gradient of the chi2. */
    public DMatrixRMaj gradient() {
        return CommonOps_DSCC.mult(transposed, residual, null);
    }

    /** A variable's columns: its free components in tangent order, or none if it is fixed. */
    public Range columns(Key<?> key) {
        int v = values.indexOf(key);
        if (v < 0) {
            throw new IllegalArgumentException("the values hold no " + key.type() + " " + key + "; check the key");
        }
        return new Range(firstColumn[v], firstColumn[v + 1]);
    }

    /** The rows of the factor with this index in the graph: as many as its noise has rank. */
    public Range rows(int factor) {
        return new Range(firstRow[Objects.checkIndex(factor, firstRow.length - 1)], firstRow[factor + 1]);
    }
}
