package org.sgal.calibration.internal.sensors;

import java.util.List;
import java.util.function.DoubleFunction;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.StampedOrientation;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.io.OrientationLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/** A log of orientations, or of poses whose positions no other log can be compared with. */
final class OrientationSensor extends WorldSensor {
    OrientationSensor(Signal log, Keys keys, Placement placement, FreeParameters freedom) {
        super(log, keys, false, placement, freedom);
    }

    @Override
    public SensorLog aligned(int[] samples, long[] stamps, SGal3 extrinsics, SGal3 world, double scale) {
        List<SGal3> poses = each(samples, k -> inWorld(k, world, scale).compose(extrinsics.inverse()));
        return log().kind().moves
                ? Trajectory.of(stamps, poses)
                : OrientationLog.of(stamps, poses.stream().map(SGal3::rotation).toList());
    }

    @Override
    StampedResidual residual(double stamp, SGal3 pose, boolean ownWorld, boolean scaled) {
        return new StampedOrientation(stamp, pose.rotation(), ownWorld);
    }

    @Override
    DoubleFunction<Noise> noise(PoseError sigmas) {
        Noise noise = Noise.ofSigma(3, sigmas.rotation());
        return time -> noise;
    }
}
