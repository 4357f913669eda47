package org.sgal.solvers.internal.marginalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Factor;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Values;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.internal.problem.Variables;

/** The cost {@code ‖J δ + e‖² + constant} on a few variables, as dense rows {@code [J e]}. */
public final class DenseRows {

    /** A dropped entry of this fraction of the lightest factor may have changed the result. */
    private static final double NOTICEABLE = 1e-3;

    private final int[] variables;
    private final double[][] rows;

    /** The squared lengths of the columns before any elimination. */
    private final double[] diagonal;

    private final double constant;

    /** The longest column of the lightest factor in it. */
    private final double lightest;

    /** The largest entry that was dropped as rounding error so far. */
    private final double dropped;

    private DenseRows(
            int[] variables, double[][] rows, double[] diagonal, double constant, double lightest, double dropped) {
        this.variables = variables;
        this.rows = rows;
        this.diagonal = diagonal;
        this.constant = constant;
        this.lightest = lightest;
        this.dropped = dropped;
    }

    static DenseRows of(WhitenedFactor factor, Variables all) {
        int width = WhitenedFactor.starts(factor.variables(), all)[factor.variables().length];
        double[] squares = new double[width + 1];
        for (double[] row : factor.rows()) {
            for (int k = 0; k <= width; k++) {
                squares[k] += row[k] * row[k];
            }
        }
        double beyondRows = Math.max(factor.cost() - squares[width], 0);
        double longest = Math.sqrt(Arrays.stream(squares, 0, width).max().orElse(0));
        // Finite differences leave more error in a free direction than rounding does, so their columns count as
        // longer.
        double least = Math.min(factor.uncertainty(), Tolerances.JACOBIAN * longest) / Tolerances.RANK;
        double[] diagonal = new double[width];
        Arrays.setAll(diagonal, k -> Math.max(squares[k], least * least));
        return new DenseRows(
                factor.variables(),
                factor.rows(),
                diagonal,
                beyondRows,
                longest > 0 ? longest : Double.POSITIVE_INFINITY,
                0);
    }

    /** Stacks some rows, with the variables sorted by their places in the elimination order. */
    static DenseRows sum(List<DenseRows> parts, Variables all, int[] place, int[] variableAt) {
        int[] places = parts.stream()
                .flatMapToInt(part -> Arrays.stream(part.variables))
                .map(v -> place[v])
                .sorted()
                .distinct()
                .toArray();
        int[] variables = Arrays.stream(places).map(p -> variableAt[p]).toArray();
        int[] start = WhitenedFactor.starts(variables, all);
        int width = start[variables.length];
        List<double[]> rows = new ArrayList<>();
        double[] diagonal = new double[width];
        double constant = 0, lightest = Double.POSITIVE_INFINITY, dropped = 0;
        for (DenseRows part : parts) {
            int[] target = new int[part.diagonal.length + 1];
            int at = 0;
            for (int v : part.variables) {
                int first = start[Arrays.binarySearch(places, place[v])];
                for (int k = 0; k < all.size(v); k++, at++) {
                    target[at] = first + k;
                    diagonal[first + k] += part.diagonal[at];
                }
            }
            target[at] = width;
            for (double[] row : part.rows) {
                double[] wide = new double[width + 1];
                for (int k = 0; k < row.length; k++) {
                    wide[target[k]] = row[k];
                }
                rows.add(wide);
            }
            constant += part.constant;
            lightest = Math.min(lightest, part.lightest);
            dropped = Math.max(dropped, part.dropped);
        }
        return new DenseRows(variables, rows.toArray(new double[0][]), diagonal, constant, lightest, dropped);
    }

    /** Minimizes over the first variable, which has so many unknowns. It overwrites these rows. */
    DenseRows withoutFirst(int unknowns) {
        double longest = Math.sqrt(Arrays.stream(diagonal, 0, unknowns).max().orElse(0));
        // A column far shorter than the others of its variable may be rounding error alone.
        double[] sizes = new double[unknowns];
        Arrays.setAll(sizes, k -> Math.max(Math.sqrt(diagonal[k]), Tolerances.FOUR_DIGITS * longest));
        int rank = Householder.eliminate(rows, sizes);
        double left = Math.max(dropped, largestFrom(rows, rank, unknowns));
        double[][] rest = new double[Householder.triangulate(rows, rank, unknowns) - rank][];
        Arrays.setAll(rest, row -> Arrays.copyOfRange(rows[rank + row], unknowns, diagonal.length + 1));
        return new DenseRows(
                Arrays.copyOfRange(variables, 1, variables.length),
                rest,
                Arrays.copyOfRange(diagonal, unknowns, diagonal.length),
                constant,
                lightest,
                left);
    }

    /** Whether the lightest factor may have been dropped as rounding error of the heaviest. */
    public boolean mayHaveLostAFactor() {
        double largestRounding =
                Tolerances.RANK * Math.sqrt(Arrays.stream(diagonal).max().orElse(0));
        if (Math.max(dropped, largestRounding) <= NOTICEABLE * lightest) {
            return false;
        }
        double[][] copy = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
        int rank = Householder.eliminate(
                copy, Arrays.stream(diagonal).map(Math::sqrt).toArray());
        return Math.max(dropped, largestFrom(copy, rank, diagonal.length)) > NOTICEABLE * lightest;
    }

    private static double largestFrom(double[][] rows, int firstRow, int columns) {
        double largest = 0;
        for (int row = firstRow; row < rows.length; row++) {
            for (int k = 0; k < columns; k++) {
                largest = Math.max(largest, Math.abs(rows[row][k]));
            }
        }
        return largest;
    }

    /** The indices of its variables. */
    public int[] variables() {
        return variables;
    }

    /** The cost at the linearization point. */
    public double cost() {
        return constant
                + Arrays.stream(rows)
                        .mapToDouble(row -> row[diagonal.length] * row[diagonal.length])
                        .sum();
    }

    /** The marginal prior at these values of its variables, or nothing if the cost is constant. */
    Optional<Factor> toFactor(Values own) {
        int width = diagonal.length;
        DMatrixRMaj jacobian = new DMatrixRMaj(rows.length + 1, width);
        double[] error = new double[rows.length + 1];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(rows[row], 0, jacobian.data, row * width, width);
            error[row] = rows[row][width];
        }
        error[rows.length] = Math.sqrt(constant);

        return MarginalResidual.factorOfRows(own, jacobian, error, diagonal);
    }
}
