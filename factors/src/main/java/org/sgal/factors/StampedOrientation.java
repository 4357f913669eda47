package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SO3;

/**
 * A sensor's attitude at a time on its own clock: {@code e = Log(Zᵀ C_Wᵀ C_G C_X)}. The variables and G are those of
 * {@link StampedPose}. The positions of X and W have no effect, so leave them held.
 *
 * @param stamp seconds after the graph's epoch, on the sensor's clock
 * @param rotation Z
 * @param ownWorld whether Z is given in a world of the sensor's own, whose pose W is a variable
 */
public record StampedOrientation(double stamp, SO3 rotation, boolean ownWorld) implements StampedResidual {
    private static final int MOUNTING = 2;
    private static final int WORLD = 3;

    /** Refuses a stamp that is not finite. */
    public StampedOrientation {
        Require.finite("a stamp", stamp);
    }

    /** In the graph's world. */
    public static StampedOrientation of(double stamp, SO3 rotation) {
        return new StampedOrientation(stamp, rotation, false);
    }

    /** The same with the variable W. */
    public StampedOrientation inOwnWorld() {
        return new StampedOrientation(stamp, rotation, true);
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return Require.framesThenVectors(ownWorld ? 4 : 3, 0);
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        SGal3 mounting = (SGal3) values.get(MOUNTING);
        SO3 world = ownWorld ? ((SGal3) values.get(WORLD)).rotation() : SO3.IDENTITY;
        Geodesic body = Geodesic.at((SGal3) values.get(0), (SGal3) values.get(1), stamp + mounting.time());
        SGal3 predicted =
                SGal3.ofRotation(world.between(body.frame().rotation()).compose(mounting.rotation()));
        Orientation.of(rotation).evaluate(predicted, error, jacobians == null ? null : jacobians.get(MOUNTING));
        if (jacobians == null) {
            return;
        }
        JacobianBlock dSensor = jacobians.get(MOUNTING);
        if (ownWorld) {
            jacobians.get(WORLD).set(dSensor).times(SGal3Jacobian.betweenByFirst(predicted));
        }
        body.differentiateSensor(mounting, jacobians.get(0), jacobians.get(1), dSensor);
    }
}
