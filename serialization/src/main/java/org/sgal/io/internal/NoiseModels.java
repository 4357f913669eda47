package org.sgal.io.internal;

import java.util.HashMap;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Noise;
import org.sgal.lie.internal.SymmetricMatrices;

/** Makes the equal noise models of a file one object, and mends information that is slightly or plainly indefinite. */
public final class NoiseModels {
    /** The warning, for {@link Warnings#tally}, about a matrix that went through {@link #clamp}. */
    public static final String CLAMPED = "an information matrix has negative eigenvalues, which were set to zero";

    private final Map<Noise, Noise> known = new HashMap<>();

    public Noise share(Noise noise) {
        Noise earlier = known.putIfAbsent(noise, noise);
        return earlier == null ? noise : earlier;
    }

    /** The upper triangle of the nearest positive semidefinite matrix. */
    public static double[] clamp(double[] triangle) {
        int n = SymmetricMatrices.sizeOfTriangle(triangle.length);
        var eigen = SymmetricMatrices.eigen(DMatrixRMaj.wrap(n, n, SymmetricMatrices.fromUpperTriangle(triangle, n)));
        double[] clamped = new double[triangle.length];
        for (int k = 0; k < n; k++) {
            double value = eigen.getEigenvalue(k).real;
            DMatrixRMaj vector = eigen.getEigenVector(k);
            if (value <= 0 || vector == null) continue;
            for (int row = 0, at = 0; row < n; row++) {
                for (int column = row; column < n; column++) {
                    clamped[at++] += value * vector.get(row) * vector.get(column);
                }
            }
        }
        return clamped;
    }
}
