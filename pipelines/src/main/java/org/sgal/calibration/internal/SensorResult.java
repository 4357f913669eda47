package org.sgal.calibration.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Cause;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.diagnosis.Finding;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Status;

/** The one kind of {@link Calibration}. The logs that it can write are made only on demand. */
record SensorResult(
        Status status,
        List<String> warnings,
        List<Cause> causes,
        double timeOffset,
        double timeOffsetSigma,
        ClockEstimate clock,
        SGal3 mounting,
        Vector3 translationSigma,
        Vector3 rotationSigma,
        boolean hasScale,
        double scale,
        double scaleSigma,
        List<ImuEstimate> imus,
        List<WeakDirection> unobservable,
        List<Double> rivalOffsets,
        GraphFile graph,
        double chi2,
        Evidence evidence,
        Optional<Exports> exports)
        implements Calibration {
    static Calibration failure(Finding finding, List<String> remarks, Evidence evidence, boolean scaled) {
        double unknown = Double.POSITIVE_INFINITY;
        return new SensorResult(
                finding.status(),
                Stream.concat(Stream.of(finding.message()), remarks.stream()).toList(),
                finding.causes(),
                0,
                unknown,
                new ClockEstimate(0, 0, unknown, List.of(), List.of()),
                SGal3.IDENTITY,
                Vector3.of(unknown, unknown, unknown),
                Vector3.of(unknown, unknown, unknown),
                scaled,
                1,
                scaled ? unknown : 0,
                List.of(),
                List.of(),
                List.of(),
                GraphFile.of(new FactorGraph(), new Values()),
                0,
                evidence,
                Optional.empty());
    }

    @Override
    public boolean hasEstimate() {
        return exports.isPresent();
    }

    @Override
    public Optional<ImuEstimate> imu() {
        return imus.stream().findFirst();
    }

    @Override
    public Optional<SGal3> world() {
        return exports.flatMap(Exports::world);
    }

    @Override
    public Optional<Trajectory> trajectory() {
        return exports.flatMap(Exports::trajectory);
    }

    @Override
    public Optional<SensorLog> aligned() {
        return exports.map(Exports::aligned);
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
