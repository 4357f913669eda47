package org.sgal.solvers.internal.observability;

import java.util.ArrayList;
import java.util.List;
import org.sgal.graph.Noise;

/** The rows of an R with {@code RᵀR = Ω}, by a pivoted Cholesky factorization. They are as many as Ω has rank. */
public final class InformationRoot {
    private InformationRoot() {}

    public static List<double[]> of(Noise noise) {
        int size = noise.dimension();
        double[] rest = noise.information().data, diagonal = new double[size];
        for (int k = 0; k < size; k++) {
            diagonal[k] = rest[k * size + k];
        }
        double least = noise.isDefinite() ? 0 : SmallNullSpace.PIVOT_TOLERANCE;
        List<double[]> rows = new ArrayList<>(size);
        for (int pivot = nextPivot(rest, diagonal, least); pivot >= 0; pivot = nextPivot(rest, diagonal, least)) {
            double[] row = new double[size];
            double length = Math.sqrt(rest[pivot * size + pivot]);
            for (int k = 0; k < size; k++) {
                row[k] = diagonal[k] > 0 ? rest[pivot * size + k] / length : 0;
            }
            for (int i = 0; i < size; i++) {
                for (int k = 0; row[i] != 0 && k < size; k++) {
                    rest[i * size + k] -= row[i] * row[k];
                }
            }
            diagonal[pivot] = 0;
            rows.add(row);
        }
        return rows;
    }

    /** The row with the largest share of its diagonal entry left, or −1. Rows that are done have a zero there. */
    private static int nextPivot(double[] rest, double[] diagonal, double least) {
        int best = -1;
        double largest = least;
        for (int k = 0; k < diagonal.length; k++) {
            double share = diagonal[k] > 0 ? rest[k * diagonal.length + k] / diagonal[k] : 0;
            if (share > largest) {
                largest = share;
                best = k;
            }
        }
        return best;
    }
}
