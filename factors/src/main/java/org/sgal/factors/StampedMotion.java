package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;

/**
 * The relative form of {@link StampedPose}, which a drifting odometry still fits: a sensor's motion between two times
 * on its own clock. {@code e = Log(Z⁻¹ (P(G₁) P(X))⁻¹ P(G₂) P(X))}, with the rows {@code [ρ φ]}.
 *
 * <p>The variables are the two states around the start, the two around the end and the extrinsics X, whose time is the
 * clock offset; then the scale if {@code scaled}. The two pairs may share states.
 *
 * @param start seconds after the graph's epoch, on the sensor's clock
 * @param end the stamp at the end of the motion
 * @param motion Z, the sensor's pose at the end as seen from its pose at the start; only its pose is kept
 * @param scaled whether Z's position has an unknown unit, whose length in metres is a vector of one number
 */
public record StampedMotion(double start, double end, SGal3 motion, boolean scaled) implements Residual {
    private static final int EXTRINSICS = 4;
    private static final int SCALE = 5;

    /** Refuses stamps that are not finite. */
    public StampedMotion {
        Require.finite("a stamp", start, end);
        motion = motion.pose();
    }

    /** In metres. */
    public static StampedMotion of(double start, double end, SGal3 motion) {
        return new StampedMotion(start, end, motion, false);
    }

    /** This measurement with an unknown scale, which adds a variable. */
    public StampedMotion withScale() {
        return new StampedMotion(start, end, motion, true);
    }

    /** The factor on the states i and j around the start, k and l around the end, and the sensor's variables. */
    public Factor factor(Noise noise, Key<SGal3> i, Key<SGal3> j, Key<SGal3> k, Key<SGal3> l, SensorKeys sensor) {
        var residual = new StampedMotion(start, end, motion, scaled || sensor.hasScale());
        return new Factor(residual, noise, Loss.NONE, sensor.after(List.of(i, j, k, l), false, residual.scaled));
    }

    @Override
    public int dimension() {
        return 6;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return Require.framesThenVectors(5, scaled ? 1 : 0);
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {

        SGal3 extrinsics = (SGal3) values.get(EXTRINSICS), sensor = extrinsics.pose();
        Geodesic first = Geodesic.at((SGal3) values.get(0), (SGal3) values.get(1), start + extrinsics.time());
        Geodesic last = Geodesic.at((SGal3) values.get(2), (SGal3) values.get(3), end + extrinsics.time());
        SGal3 predicted =
                sensor.between(first.frame().pose().between(last.frame().pose()).compose(sensor));
        double scale = scaled ? ScaledPoseError.scaleOf(values.get(SCALE)) : 1;
        ScaledPoseError e = new ScaledPoseError(motion, predicted, scale, error);
        if (jacobians == null) {
            return;
        }
        JacobianBlock byEnd = jacobians.get(EXTRINSICS), byStart = new JacobianBlock(dimension(), SGal3.DIMENSION);
        e.differentiate(byEnd, scaled ? jacobians.get(SCALE) : null);
        byStart.set(byEnd).times(SGal3Jacobian.betweenByFirst(predicted));
        first.differentiateSensor(extrinsics, jacobians.get(0), jacobians.get(1), byStart);
        last.differentiateSensor(extrinsics, jacobians.get(2), jacobians.get(3), byEnd);
        byEnd.add(byStart);
    }
}
