package org.sgal.calibration.internal.sensors;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.factors.StampedPosition;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** A log of positions, as of a satellite receiver. It never drifts. */
final class PositionSensor extends WorldSensor {
    private final PositionLog fixes;

    PositionSensor(Signal log, Keys keys, Placement placement, FreeParameters freedom) {
        super(log, keys, true, placement, freedom);
        fixes = (PositionLog) log.log();
    }

    @Override
    public SensorLog aligned(int[] samples, long[] stamps, SGal3 extrinsics, SGal3 world, double scale) {
        return PositionLog.of(
                stamps, each(samples, k -> inWorld(k, world, scale).position()));
    }

    @Override
    StampedResidual residual(double stamp, SGal3 pose, boolean ownWorld, boolean scaled) {
        return new StampedPosition(stamp, pose.position(), fixes.isPlanar(), ownWorld, scaled);
    }

    /** A receiver's own sigmas are seldom right in size, but they do tell its better positions from its worse. */
    @Override
    DoubleFunction<Noise> noise(PoseError sigmas) {
        double[] stated = IntStream.range(0, fixes.size())
                .mapToDouble(k -> fixes.sigmas(k).map(Vector3::norm).orElse(0.0))
                .toArray();
        double usual = Robust.quantile(stated, 0.5);
        return time -> {
            double ratio = stated[log().times().nearest(ownTime(time))] / usual;
            return Noise.ofSigma(
                    fixes.isPlanar() ? 2 : 3, sigmas.translation() * (ratio > 0 && Double.isFinite(ratio) ? ratio : 1));
        };
    }
}
