package org.sgal.solvers.internal.observability;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.cholesky.numeric.RowBlock;

/** The condition {@code normalᵀδ = 0} on one variable's unknowns, which keeps an unobservable direction still. */
public final class GaugeConstraint {
    /** The stiffness is at least this share of the block's, so that rounding in the gradient moves nothing. */
    private static final double LEAST_STIFFNESS = 1e-6;

    public final int variable;
    public final Unobservable finding;
    private final double[] normal;
    private double stiffness;

    GaugeConstraint(int variable, double[] normal, Unobservable finding) {
        this.variable = variable;
        this.normal = normal;
        this.finding = finding;
    }

    /** Adds a spring along the normal to the variable's block. Nothing pulls against it, so any stiffness holds. */
    public void stiffen(double[] matrix, int at, int stride) {
        stiffness = 0;
        for (int k = 0; k < normal.length; k++) {
            double share = Math.max(normal[k] * normal[k], LEAST_STIFFNESS);
            stiffness = Math.max(stiffness, Math.min(share, 1) * matrix[at + k * stride + k]);
        }
        stiffness = stiffness > 0 ? stiffness : 1;
        for (int row = 0; row < normal.length; row++) {
            for (int column = 0; column <= row; column++) {
                matrix[at + row * stride + column] += stiffness * normal[row] * normal[column];
            }
        }
    }

    /** The spring that was last added, as a row of the Jacobian, for the unknowns that start at an offset. */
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
        double share = along(step, offset) / along(normal, 0);
        for (int k = 0; k < normal.length; k++) {
            step[offset + k] -= share * normal[k];
        }
    }
}
