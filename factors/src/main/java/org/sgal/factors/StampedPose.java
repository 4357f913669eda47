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

/**
 * A sensor's pose at a time on its own clock: {@code e = Log(Z⁻¹ P(W)⁻¹ P(G) P(X))}, with the rows {@code [ρ φ]}. G is
 * the body at {@code stamp + τX}, on the geodesic from Fi to Fj.
 *
 * <p>The variables are i, j and the extrinsics X, whose time is the clock offset; then W if {@code ownWorld}; then the
 * scale if {@code scaled}.
 *
 * @param stamp seconds after the graph's epoch, on the sensor's clock
 * @param pose Z; only its pose is kept
 * @param ownWorld whether Z is given in a world of the sensor's own, whose pose W is a variable
 * @param scaled whether Z's position has an unknown unit, whose length in metres is a vector of one number
 */
public record StampedPose(double stamp, SGal3 pose, boolean ownWorld, boolean scaled) implements StampedResidual {

    /** Refuses a stamp that is not finite. */
    public StampedPose {
        Require.finite("a stamp", stamp);
        pose = pose.pose();
    }

    /** In the graph's world and in metres. */
    public static StampedPose of(double stamp, SGal3 pose) {
        return new StampedPose(stamp, pose, false, false);
    }

    /** This measurement in a world frame of its own, which adds the variable W. */
    public StampedPose inOwnWorld() {
        return new StampedPose(stamp, pose, true, scaled);
    }

    /** This measurement with an unknown scale, which adds a variable. */
    public StampedPose withScale() {
        return new StampedPose(stamp, pose, ownWorld, true);
    }

    /** The factor on the states i and j around the stamp, and on the sensor's variables. */
    public Factor factor(Noise noise, Key<SGal3> i, Key<SGal3> j, SensorKeys sensor) {
        var residual = new StampedPose(stamp, pose, ownWorld || sensor.hasWorld(), scaled || sensor.hasScale());
        return new Factor(residual, noise, Loss.NONE, sensor.after(List.of(i, j), residual.ownWorld, residual.scaled));
    }

    @Override
    public int dimension() {
        return 6;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return Require.framesThenVectors(ownWorld ? 4 : 3, scaled ? 1 : 0);
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        int frames = ownWorld ? 4 : 3;

        StampedSensor sensor = new StampedSensor(values, stamp, ownWorld);
        SGal3 predicted = sensor.pose();
        double scale = scaled ? ScaledPoseError.scaleOf(values.get(frames)) : 1;
        ScaledPoseError e = new ScaledPoseError(pose, predicted, scale, error);
        if (jacobians == null) {
            return;
        }
        JacobianBlock dSensor = StampedSensor.byPose(jacobians);
        e.differentiate(dSensor, scaled ? jacobians.get(frames) : null);
        sensor.differentiate(jacobians);
    }
}
