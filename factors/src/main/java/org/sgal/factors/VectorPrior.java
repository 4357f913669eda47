package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.RealVector;

/**
 * A vector's value: {@code e = x − z}.
 *
 * @param measurement z
 */
public record VectorPrior(RealVector measurement) implements UnaryResidual<RealVector> {
    /** The prior at this vector. */
    public static VectorPrior of(RealVector measurement) {
        return new VectorPrior(measurement);
    }

    @Override
    public int dimension() {
        return measurement.dimension();
    }

    @Override
    public void evaluate(RealVector vector, double[] error, @Nullable JacobianBlock dVector) {
        Require.dimension("the variable of this prior", vector, dimension());
        for (int row = 0; row < dimension(); row++) {
            error[row] = vector.get(row) - measurement.get(row);
            if (dVector != null) {
                dVector.set(row, row, 1);
            }
        }
    }
}
