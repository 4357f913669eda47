package org.sgal.factors;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.PositionMeasurement;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A sensor's position at a time on its own clock: e is the position of {@code P(W)⁻¹ P(G) P(X)}, minus z. The variables
 * and G are those of {@link StampedPose}. The position of the extrinsics is the lever arm; its rotation has no effect, so free
 * only {@code Components.POINT.with(Components.TIME)}.
 *
 * @param stamp seconds after the graph's epoch, on the sensor's clock
 * @param position z
 * @param planar two rows, x and y, instead of three
 * @param ownWorld whether z is given in a world of the sensor's own, whose pose W is a variable
 * @param scaled whether z has an unknown unit, whose length in metres is a vector of one number
 */
public record StampedPosition(double stamp, Vector3 position, boolean planar, boolean ownWorld, boolean scaled)
        implements StampedResidual, PositionMeasurement {

    /** Refuses numbers that are not finite. */
    public StampedPosition {
        Require.finite("a stamp", stamp);
        Require.finite("a position", position.toArray());
    }

    /** In space, in the graph's world and in metres. */
    public static StampedPosition of(double stamp, Vector3 position) {
        return new StampedPosition(stamp, position, false, false, false);
    }

    /** In the plane. */
    public static StampedPosition planar(double stamp, double x, double y) {
        return new StampedPosition(stamp, Vector3.of(x, y, 0), true, false, false);
    }

    /** This measurement in a world frame of its own, which adds the variable W. */
    public StampedPosition inOwnWorld() {
        return new StampedPosition(stamp, position, planar, true, scaled);
    }

    /** This measurement with an unknown scale, which adds a variable. */
    public StampedPosition withScale() {
        return new StampedPosition(stamp, position, planar, ownWorld, true);
    }

    @Override
    public boolean isInGraphWorld() {
        return !ownWorld && !scaled;
    }

    /** The factor on the states i and j around the stamp, and on the sensor's variables. */
    public Factor factor(Noise noise, Key<SGal3> i, Key<SGal3> j, SensorKeys sensor) {
        var residual = new StampedPosition(
                stamp, position, planar, ownWorld || sensor.hasWorld(), scaled || sensor.hasScale());
        return new Factor(residual, noise, Loss.NONE, sensor.after(List.of(i, j), residual.ownWorld, residual.scaled));
    }

    @Override
    public int dimension() {
        return planar ? 2 : 3;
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
        Vector3 inUnits = predicted.position().times(1 / scale);
        System.arraycopy(inUnits.minus(position).toArray(), 0, error, 0, dimension());
        if (jacobians == null) {
            return;
        }
        JacobianBlock dSensor = StampedSensor.byPose(jacobians);
        for (int row = 0; row < dimension(); row++) {
            dSensor.set(row, SGal3.RHO, predicted.rotation().row(row).times(1 / scale));
            if (scaled) {
                jacobians.get(frames).set(row, 0, -inUnits.get(row) / scale);
            }
        }
        sensor.differentiate(jacobians);
    }
}
