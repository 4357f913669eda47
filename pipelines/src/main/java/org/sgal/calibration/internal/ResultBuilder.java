package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.ImuSample;
import org.sgal.calibration.ResidualRms;
import org.sgal.calibration.internal.checks.ClockChecks;
import org.sgal.calibration.internal.checks.Disagreements;
import org.sgal.calibration.internal.checks.ExtrinsicsChange;
import org.sgal.calibration.internal.checks.FinalChecks;
import org.sgal.calibration.internal.checks.FindingText;
import org.sgal.calibration.internal.checks.LogChecks;
import org.sgal.calibration.internal.checks.PairMatch;
import org.sgal.calibration.internal.checks.Statuses;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.PairEstimate;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.sensors.Placement;
import org.sgal.calibration.internal.sensors.Residuals;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.sensors.SensorModel;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.calibration.internal.uncertainty.ExtrinsicsPrior;
import org.sgal.calibration.internal.uncertainty.Relation;
import org.sgal.calibration.internal.uncertainty.Sigmas;
import org.sgal.calibration.internal.uncertainty.SystematicError;
import org.sgal.graph.Finding;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Reads each sensor's result off a solved rig. */
final class ResultBuilder {

    private final Refinement solved;
    private final Rig rig;
    private final Map<Integer, RigEdge> edges;
    private final Settings settings;
    private final Map<Integer, Placement> placements;
    private final Map<Integer, Residuals> residuals = new HashMap<>();

    ResultBuilder(Refinement solved, Map<Integer, RigEdge> edges, Settings settings) {
        this.solved = solved;
        this.edges = edges;
        this.settings = settings;
        rig = solved.rig();
        placements = solved.spread().optimum();
    }

    Calibration of(int log, PairMatch match) {
        Relation relation = new Relation(rig, log, settings.scaled);
        List<RigEdge> path = path(log);
        RigEdge own = path.getFirst();
        SystematicError systematic = path.stream()
                .map(SystematicError::of)
                .max(Comparator.comparingDouble(SystematicError::ratio))
                .orElseThrow();

        Sigmas sigmas = new Sigmas(
                rig,
                relation,
                path,
                solved.spread(),
                Math.max(residuals(0).lossCorrection(), residuals(log).lossCorrection()),
                systematic);
        boolean held = settings.heldOffset(log).isPresent();
        DMatrixRMaj covariance = sigmas.covariance;
        for (int k = 0; held && k <= Sigmas.OFFSET; k++) {
            covariance.set(k, Sigmas.OFFSET, 0);
            covariance.set(Sigmas.OFFSET, k, 0);
        }
        double scale = relation.scale(placements);
        boolean hasScale = relation.hasLengths() && (settings.scaled || scale != 1);
        Clock clock = clock(relation, sigmas);
        List<SensorModel> both = List.of(relation.sensor, relation.reference);
        List<ImuEstimate> imus = both.stream()
                .flatMap(model -> model.imuEstimate(gravity(relation)).stream())
                .toList();
        List<List<ImuSample>> series = both.stream()
                .filter(model -> !model.hasWorld())
                .map(model -> List.copyOf(residuals(model.log().index()).imuSamples()))
                .toList();

        List<Finding> findings = new ArrayList<>(match.findings());
        if (match.fits()) {
            FinalChecks.of(
                            own,
                            relation.sensor.log(),
                            solvedEstimate(own),
                            solved.isSettled(),
                            Math.sqrt(covariance.get(Sigmas.OFFSET, Sigmas.OFFSET)),
                            sigmas.weak)
                    .or(() -> imus.stream()
                            .flatMap(imu -> FinalChecks.ofBias(own, imu).stream())
                            .findFirst())
                    .ifPresent(findings::add);
        }
        // What else a fit shows means nothing if it is poor.
        if (Statuses.of(findings, true) != Calibration.Status.POOR_FIT) {
            findings.addAll(warnings(relation, own, clock, sigmas.drift, held));
        }
        if (!match.hasCause()) findings.addAll(sigmas.findings);
        both.reversed().forEach(model -> findings.addAll(LogChecks.of(model.log())));

        SGal3 pose = relation.metricExtrinsics(placements);
        SGal3 estimate = SGal3.of(
                pose.rotation(),
                Vector3.ZERO,
                pose.position(),
                settings.heldOffset(log).orElse(relation.offset(placements)));
        ExtrinsicsPrior prior = settings.priors.get(log - 1);
        estimate = prior == null ? estimate : prior.update(estimate, covariance, findings);
        Residuals poses = residuals(withResiduals(relation, own).log().index());
        return new SensorResult(
                List.copyOf(findings),
                estimate.time(),
                estimate(clock, held ? 0 : sigmas.drift, relation, own),
                estimate.pose(),
                covariance,
                hasScale,
                scale,
                hasScale ? sigmas.scale : 0,
                imus,
                series,
                rms(poses, relation, series, imus),
                List.copyOf(sigmas.weak),
                match.rivals(),
                solved.solved(),
                residuals(log).chi2() + residuals(0).chi2() / edges.size(),
                evidence(match, relation, own, poses),
                Optional.of(new AlignedLogs(
                        rig,
                        relation,
                        solved.spread(),
                        prior == null ? relation.extrinsics(placements) : estimate.pose(),
                        clock,
                        settings.scaled,
                        systematic)));
    }

    /** What a good fit shows of the clocks and the sensors. */
    private List<Finding> warnings(Relation relation, RigEdge own, Clock clock, double driftSigma, boolean held) {
        List<Finding> findings = new ArrayList<>();
        Signal log = relation.sensor.log();
        for (SensorModel model : List.of(relation.reference, relation.sensor)) {
            findings.addAll(LogChecks.ofCorrections(model.log()));
            if (model.hasWorld() && model.dropped() > 0) {
                findings.add(FindingText.about(
                                model.log(),
                                CalibrationCode.JUMPS_DROPPED,
                                "dropped " + FindingText.count(model.dropped(), "pose")
                                        + " near jumps or freezes that are absent from "
                                        + (rig.bodyImu().isPresent() ? "the IMU data" : "another log"))
                        .with("count", model.dropped()));
            }
        }
        if (!settings.scaled && relation.scale(placements) != 1) {
            findings.add(LogChecks.ofScale(relation.scaledLog().log(), relation.scale(placements)));
        }
        findings.addAll(ClockChecks.of(clock, driftSigma, log));
        if (held) ClockChecks.ofHeld(own.alignment(), log).ifPresent(findings::add);
        ExtrinsicsChange.of(own.alignment(), log, bodyUnit(own, relation)).ifPresent(findings::add);
        Disagreements.of(own.alignment(), log).ifPresent(findings::add);
        return findings;
    }

    /** A pair's estimate with the extrinsics, the offset and the scale of the graph. */
    private PairEstimate solvedEstimate(RigEdge edge) {
        Pair pair = edge.pair();
        Placement body = rig.sensor(pair.bodyLog().index()).placement(),
                sensor = rig.sensor(pair.sensorLog().index()).placement();
        SGal3 pose = Algebra.scaled(body.pose().between(sensor.pose()), 1 / body.scale());
        PairEstimate first = edge.alignment().estimate();
        double offset = sensor.clock()
                .then(body.clock().inverse())
                .offsetAt(edge.clock().pivot());
        return new PairEstimate(
                SGal3.of(pair.turns() ? pose.rotation() : first.rotation(), Vector3.ZERO, pose.position(), offset),
                sensor.scale() / body.scale(),
                first.gyroBias(),
                first.accelBias(),
                first.gravity());
    }

    /** In the result's unit of length. */
    private List<Evidence.Point> translations(Residuals poses, Relation relation) {
        double unit = relation.unit(placements);
        return poses.translations().stream()
                .map(point -> new Evidence.Point(point.seconds(), unit * point.value()))
                .toList();
    }

    private ResidualRms rms(Residuals poses, Relation relation, List<List<ImuSample>> series, List<ImuEstimate> imus) {
        List<ImuSample> samples = series.isEmpty() ? List.of() : series.getFirst();
        return new ResidualRms(
                rms(translations(poses, relation), Evidence.Point::value),
                rms(poses.rotations(), Evidence.Point::value),
                rms(
                        samples,
                        s -> s.angularRate().minus(s.predictedAngularRate()).norm()),
                imus.isEmpty() || !imus.getFirst().hasAccelerometer()
                        ? Double.NaN
                        : rms(
                                samples,
                                s -> s.acceleration()
                                        .minus(s.predictedAcceleration())
                                        .norm()));
    }

    private static <T> double rms(List<T> samples, ToDoubleFunction<T> size) {
        return Math.sqrt(samples.stream()
                .mapToDouble(size)
                .map(value -> value * value)
                .average()
                .orElse(Double.NaN));
    }

    /** The result's units of length in one of the edge's body. */
    private double bodyUnit(RigEdge edge, Relation relation) {
        return relation.unit(placements)
                * rig.sensor(edge.pair().bodyLog().index()).placement().scale();
    }

    private Residuals residuals(int log) {
        return residuals.computeIfAbsent(
                log,
                _ -> new Residuals(rig, log, solved.graph(), solved.solved().values()));
    }

    /** The edges from a sensor to the reference. */
    private List<RigEdge> path(int sensor) {
        List<RigEdge> path = new ArrayList<>();
        for (int log = sensor;
                log != 0;
                log = path.get(path.size() - 1).partnerOf(log).index()) {
            path.add(Objects.requireNonNull(edges.get(log)));
        }
        return path;
    }

    /** Without what the two clocks have in common against the body's. */
    private Clock clock(Relation relation, Sigmas sigmas) {
        Clock clock = relation.clock(placements);
        boolean both = relation.reference.clock().rate() != 0
                && relation.sensor.clock().rate() != 0;
        boolean drifts = !both
                || new Significance(clock.rate(), sigmas.drift, Integer.MAX_VALUE)
                        .exceeds(MinimumEffect.CLOCK_DRIFT, 1);
        List<Clock.Step> steps = clock.steps().stream()
                .filter(step -> Math.abs(step.size()) > MinimumEffect.CLOCK_STEP / 2)
                .toList();
        return new Clock(
                clock.offsetAt(relation.pivot),
                drifts && Math.abs(clock.rate()) > MinimumEffect.CLOCK_DRIFT ? clock.rate() : 0,
                relation.pivot,
                steps);
    }

    private ClockEstimate estimate(Clock clock, double driftSigma, Relation relation, RigEdge edge) {
        Signal log = relation.sensor.log();
        double origin = log.origin() / 1e9, apart = log.originAfter(relation.reference.log());
        Clock onward = rig.sensor(edge.partnerOf(log.index()).index())
                .clock()
                .then(relation.reference.clock().inverse());
        List<Evidence.Point> local = new ArrayList<>();
        for (Evidence.Point point : edge.alignment().clock().offsets()) {
            double ofSensor = point.seconds(), ofBody = ofSensor + point.value();
            double own = edge.pair().isBody(log) ? ofBody : ofSensor,
                    other = edge.pair().isBody(log) ? ofSensor : ofBody;
            local.add(new Evidence.Point(origin + own, onward.toBody(other) - own - apart));
        }
        List<ClockEstimate.Step> steps = clock.steps().stream()
                .map(step -> new ClockEstimate.Step(origin + step.at(), step.size()))
                .toList();
        return new ClockEstimate(origin + clock.pivot(), clock.rate(), driftSigma, steps, local);
    }

    /** In the world of the sensor, or else of the reference, or else of the first log that has positions. */
    private Vector3 gravity(Relation relation) {
        return Stream.concat(Stream.of(relation.sensor, relation.reference), rig.worldSensors().stream())
                .filter(log -> rig.measuresGravity() && log.hasWorld() && log.moves())
                .findFirst()
                .filter(log -> !log.isPrimary() || log.drifts())
                .map(log -> log.world(rig.body(), log.placement())
                        .rotation()
                        .inverse()
                        .act(rig.gravity()))
                .orElse(rig.gravity());
    }

    /** Of the two logs of a pair, the one whose residuals show their difference. */
    private SensorModel withResiduals(Relation relation, RigEdge edge) {
        SensorModel partner =
                rig.sensor(edge.partnerOf(relation.sensor.log().index()).index());
        return relation.sensor.hasWorld() && (!relation.sensor.isPrimary() || !partner.hasWorld())
                ? relation.sensor
                : partner;
    }

    private Evidence evidence(PairMatch match, Relation relation, RigEdge edge, Residuals shown) {
        int log = relation.sensor.log().index();
        double offset = relation.sensor
                .clock()
                .then(rig.sensor(edge.partnerOf(log).index()).clock().inverse())
                .offsetAt(relation.pivot);
        return EvidenceBuilder.of(match, log, offset, shown.rotations(), translations(shown, relation));
    }
}
