package org.sgal.calibration.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Cause;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.ImuSample;
import org.sgal.calibration.PoseSigmas;
import org.sgal.calibration.ResidualRms;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.checks.Statuses;
import org.sgal.calibration.internal.uncertainty.Sigmas;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Status;

/** The one kind of {@link Calibration}. The logs that it can write are made only on demand. */
record SensorResult(
        List<Finding> findings,
        double timeOffset,
        ClockEstimate clock,
        SGal3 mounting,
        DMatrixRMaj covariance,
        boolean hasScale,
        double scale,
        double scaleSigma,
        List<ImuEstimate> imus,
        List<List<ImuSample>> imuSeries,
        ResidualRms residualRms,
        List<WeakDirection> unobservable,
        List<Double> rivalOffsets,
        GraphFile graph,
        double chi2,
        Evidence evidence,
        Optional<AlignedLogs> exports)
        implements Calibration {
    static Calibration failure(List<Finding> findings, Evidence evidence, boolean scaled) {
        double unknown = Double.POSITIVE_INFINITY;
        return new SensorResult(
                findings,
                0,
                new ClockEstimate(0, 0, unknown, List.of(), List.of()),
                SGal3.IDENTITY,
                CommonOps_DDRM.diag(DoubleStream.generate(() -> unknown)
                        .limit(Sigmas.OFFSET + 1)
                        .toArray()),
                scaled,
                1,
                scaled ? unknown : 0,
                List.of(),
                List.of(),
                new ResidualRms(Double.NaN, Double.NaN, Double.NaN, Double.NaN),
                List.of(),
                List.of(),
                GraphFile.of(new FactorGraph(), new Values()),
                0,
                evidence,
                Optional.empty());
    }

    @Override
    public Status status() {
        return Statuses.of(findings, hasEstimate());
    }

    @Override
    public List<String> warnings() {
        return Finding.messages(findings);
    }

    @Override
    public List<Cause> causes() {
        return Statuses.causes(findings);
    }

    @Override
    public DMatrixRMaj covariance() {
        return covariance.copy();
    }

    @Override
    public double timeOffsetSigma() {
        return sigma(Sigmas.OFFSET);
    }

    @Override
    public Vector3 translationSigma() {
        return sigmas(Sigmas.TRANSLATION);
    }

    @Override
    public Vector3 rotationSigma() {
        return sigmas(Sigmas.ROTATION);
    }

    private Vector3 sigmas(int first) {
        return Vector3.of(sigma(first), sigma(first + 1), sigma(first + 2));
    }

    private double sigma(int row) {
        return Math.sqrt(Math.max(0, covariance.get(row, row)));
    }

    @Override
    public Optional<PoseSigmas> worldSigmas() {
        return exports.flatMap(AlignedLogs::worldSigmas);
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
        return exports.flatMap(AlignedLogs::world);
    }

    @Override
    public Optional<Trajectory> trajectory() {
        return exports.flatMap(AlignedLogs::trajectory);
    }

    @Override
    public Optional<SensorLog> aligned() {
        return exports.map(AlignedLogs::aligned);
    }

    @Override
    public String toString() {
        return status()
                + (hasEstimate()
                        ? ": t_reference = t_sensor + " + timeOffset + " s, translation " + mounting.position()
                                + ", rotation " + mounting.rotation()
                        : "")
                + (findings.isEmpty() ? "" : " " + findings);
    }
}
