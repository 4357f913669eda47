package example.sphere;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A far object, such as the sun, as a body sees it. The 3 rows are the chord {@code Cᵀd − z}. */
public record Sighting(Direction seen) implements BinaryResidual<SGal3, Direction> {
    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public void evaluate(
            SGal3 body,
            Direction inWorld,
            double[] error,
            @Nullable JacobianBlock byBody,
            @Nullable JacobianBlock byDirection) {
        SO3 toBody = body.rotation().inverse();
        Vector3 expected = toBody.act(inWorld.unit());
        System.arraycopy(expected.minus(seen.unit()).toArray(), 0, error, 0, 3);
        if (byBody != null) {
            for (int row = 0; row < 3; row++)
                byBody.set(row, SGal3.PHI, SO3.IDENTITY.row(row).cross(expected));
        }
        if (byDirection != null) {
            Vector3[] axes = inWorld.tangents();
            for (int row = 0; row < 3; row++) {
                for (int k = 0; k < 2; k++)
                    byDirection.set(row, k, toBody.row(row).dot(axes[k]));
            }
        }
    }
}
