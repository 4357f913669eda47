package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;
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

    /** Refuses a stamp that is not finite. */
    public StampedOrientation {
        Require.finite("a stamp", stamp);
    }

    /** In the graph's world. */
    public static StampedOrientation of(double stamp, SO3 rotation) {
        return new StampedOrientation(stamp, rotation, false);
    }

    /** This measurement in a world frame of its own, which adds the variable W. */
    public StampedOrientation inOwnWorld() {
        return new StampedOrientation(stamp, rotation, true);
    }

    /** The factor on the states i and j around the stamp, and on the sensor's variables. */
    public Factor factor(Noise noise, Key<SGal3> i, Key<SGal3> j, SensorKeys sensor) {
        var residual = new StampedOrientation(stamp, rotation, ownWorld || sensor.hasWorld());
        return new Factor(residual, noise, Loss.NONE, sensor.after(List.of(i, j), residual.ownWorld, false));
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
        StampedSensor sensor = new StampedSensor(values, stamp, ownWorld);
        Orientation.of(rotation)
                .evaluate(sensor.pose(), error, jacobians == null ? null : StampedSensor.byPose(jacobians));
        if (jacobians != null) {
            sensor.differentiate(jacobians);
        }
    }
}
