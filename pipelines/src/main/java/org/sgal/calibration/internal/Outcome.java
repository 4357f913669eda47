package org.sgal.calibration.internal;

import java.util.List;
import java.util.Optional;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.WeakDirection;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** The one kind of {@link Calibration}. */
record Outcome(
        Status status,
        List<String> warnings,
        double timeOffset,
        double timeOffsetSigma,
        SGal3 mounting,
        Vector3 translationSigma,
        Vector3 rotationSigma,
        double scale,
        double scaleSigma,
        Optional<ImuEstimate> imu,
        List<WeakDirection> unobservable,
        List<Double> rivalOffsets,
        GraphFile graph,
        Evidence evidence)
        implements Calibration {
    @Override
    public boolean hasEstimate() {
        return graph.values().size() > 0;
    }

    @Override
    public String toString() {
        return status
                + (hasEstimate()
                        ? ": t_reference = t_sensor + " + timeOffset + " s, translation " + mounting.position()
                                + ", rotation " + mounting.rotation()
                        : "")
                + (warnings.isEmpty() ? "" : " " + warnings);
    }
}
