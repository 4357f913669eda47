package org.sgal.solvers.internal.observability;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.SquareRoot;

/** Whitening by an R with {@code RᵀR = Ω}, which has as many rows as Ω has rank. */
public final class InformationRoot {
    private InformationRoot() {}

    /** The rows of R. */
    public static List<double[]> of(Noise noise) {
        DMatrixRMaj root = SquareRoot.ofNoise(noise, SmallNullSpace.PIVOT_TOLERANCE);
        return IntStream.range(0, root.numRows)
                .mapToObj(row -> Arrays.copyOfRange(root.data, row * root.numCols, (row + 1) * root.numCols))
                .toList();
    }

    /** The rows of {@code √weight R A}, for the columns of a column-major A from the first on. */
    public static double[][] whiten(Noise noise, double weight, double[] columns, int first) {
        DMatrixRMaj root = SquareRoot.ofNoise(noise, SmallNullSpace.PIVOT_TOLERANCE);
        int size = noise.dimension();
        double scale = Math.sqrt(weight);
        double[][] rows = new double[root.numRows][columns.length / size - first];
        for (int row = 0; row < rows.length; row++) {
            for (int i = 0; i < size; i++) {
                double share = scale * root.get(row, i);
                for (int k = 0; share != 0 && k < rows[row].length; k++) {
                    rows[row][k] += share * columns[(first + k) * size + i];
                }
            }
        }
        return rows;
    }
}
