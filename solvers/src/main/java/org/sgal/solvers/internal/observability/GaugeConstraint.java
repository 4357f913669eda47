package org.sgal.solvers.internal.observability;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.cholesky.numeric.RowBlock;

/** The condition {@code normalᵀδ = 0} on one variable's unknowns, which stops an unobservable direction. */
public final class GaugeConstraint {

    public final int variable;
    public final Unobservable direction;
    private final double[] normal;
    private double stiffness;

    GaugeConstraint(int variable, double[] normal, Unobservable direction) {
        this.variable = variable;
        this.normal = normal;
        this.direction = direction;
    }

    /**
     * Adds a quadratic penalty along the normal to the variable's block. No factor opposes it, so any stiffness works
     * that is not lost in the rounding error of the block.
     */
    public void stiffen(double[] matrix, int at, int stride) {
        stiffness = 0;
        for (int k = 0; k < normal.length; k++) {
            double fraction = Math.max(normal[k] * normal[k], Tolerances.SIGNIFICANT);
            stiffness = Math.max(stiffness, Math.min(fraction, 1) * matrix[at + k * stride + k]);
        }
        stiffness = stiffness > 0 ? stiffness : 1;
        for (int row = 0; row < normal.length; row++) {
            for (int column = 0; column <= row; column++) {
                matrix[at + row * stride + column] += stiffness * normal[row] * normal[column];
            }
        }
    }

    /** The penalty that was last added, as a row of the Jacobian, for the unknowns that start at an offset. */
    public RowBlock spring(int offset) {
        double[] row =
                Arrays.stream(normal).map(entry -> Math.sqrt(stiffness) * entry).toArray();
        return new RowBlock(IntStream.range(offset, offset + row.length).toArray(), new double[][] {row});
    }

    /** {@code normalᵀδ} for the unknowns that start at an offset. */
    double along(double[] step, int offset) {
        double sum = 0;
        for (int k = 0; k < normal.length; k++) {
            sum += normal[k] * step[offset + k];
        }
        return sum;
    }

    /** Removes what damping or rounding left along the normal. */
    public void project(double[] step, int offset) {
        double fraction = along(step, offset) / along(normal, 0);
        for (int k = 0; k < normal.length; k++) {
            step[offset + k] -= fraction * normal[k];
        }
    }
}
