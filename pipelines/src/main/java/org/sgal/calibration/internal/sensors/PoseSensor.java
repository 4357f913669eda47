package org.sgal.calibration.internal.sensors;

import java.util.function.DoubleFunction;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.StampedPose;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/** A log of poses. Planar ones count as poses whose height, roll and pitch are zero. */
final class PoseSensor extends WorldSensor {
    PoseSensor(Signal log, Keys keys, Placement placement, FreeParameters freedom) {
        super(log, keys, true, placement, freedom);
    }

    @Override
    public SensorLog aligned(int[] samples, long[] stamps, SGal3 extrinsics, SGal3 world, double scale) {
        return Trajectory.of(stamps, each(samples, k -> inWorld(k, world, scale).compose(extrinsics.inverse())));
    }

    @Override
    StampedResidual residual(double stamp, SGal3 pose, boolean ownWorld, boolean scaled) {
        return new StampedPose(stamp, pose, ownWorld, scaled);
    }

    @Override
    DoubleFunction<Noise> noise(PoseError sigmas) {
        Noise noise = sigmas.asNoise();
        return time -> noise;
    }
}
