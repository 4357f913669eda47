package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.RealVector;

/**
 * A vector that changes only by noise, such as an IMU's bias: {@code e = xj − xi}.
 *
 * @param dimension the length of both vectors
 * @see ImuNoise#biasWalk
 */
public record RandomWalk(int dimension) implements BinaryResidual<RealVector, RealVector> {
    /** Refuses an empty vector. */
    public RandomWalk {
        Require.positive("the dimension of a random walk", dimension);
    }

    /** Between two vectors of this length. */
    public static RandomWalk of(int dimension) {
        return new RandomWalk(dimension);
    }

    @Override
    public void evaluate(
            RealVector i, RealVector j, double[] error, @Nullable JacobianBlock di, @Nullable JacobianBlock dj) {
        Require.dimension("the first variable of this random walk", i, dimension);
        Require.dimension("the second variable of this random walk", j, dimension);
        for (int row = 0; row < dimension; row++) {
            error[row] = j.get(row) - i.get(row);
            if (di != null && dj != null) {
                di.set(row, row, -1);
                dj.set(row, row, 1);
            }
        }
    }
}
