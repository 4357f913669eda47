package org.sgal.calibration.internal.model;

import java.util.function.DoubleFunction;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.StampedOrientation;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.lie.SGal3;

/** A log of orientations, or of poses whose positions no other log can be compared with. */
final class OrientationSensor extends WorldSensor {
    OrientationSensor(Signal log, Keys keys, Placement placement, Freedom freedom) {
        super(log, keys, false, placement, freedom);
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
