package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.diagnosis.ClockChecks;
import org.sgal.calibration.internal.diagnosis.Lapses;
import org.sgal.calibration.internal.diagnosis.LogChecks;
import org.sgal.calibration.internal.diagnosis.Phrases;
import org.sgal.calibration.internal.diagnosis.Slips;
import org.sgal.calibration.internal.diagnosis.Verdict;
import org.sgal.calibration.internal.model.InertialSensor;
import org.sgal.calibration.internal.model.Placement;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.model.WorldSensor;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.uncertainty.Distortion;
import org.sgal.calibration.internal.uncertainty.Relation;
import org.sgal.calibration.internal.uncertainty.Sigmas;
import org.sgal.graph.Finding;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Reads each sensor's result off a solved rig. */
final class Results {
    /** Steps of two clocks that cancel to less than this are one step of a third. */
    private static final double LEAST_STEP = 0.005;

    private final Refinement solved;
    private final Rig rig;
    private final Map<Integer, Joint> joints;
    private final Settings settings;
    private final Map<Integer, Placement> placements;
    private final Map<Integer, Fits> fits;

    Results(Refinement solved, Map<Integer, Joint> joints, Settings settings) {
        this.solved = solved;
        this.joints = joints;
        this.settings = settings;
        rig = solved.rig();
        placements = solved.spread().optimum();
        fits = Fits.of(rig, solved.graph(), solved.solved().values());
    }

    Calibration of(int log, Verdict verdict) {
        Relation apart = new Relation(rig, log, settings.scaled(), false);
        Distortion distortion = path(log).stream()
                .map(joint -> Distortion.of(joint, bodyUnit(joint, apart)))
                .reduce(Distortion::plus)
                .orElseThrow();
        double scale = apart.scale(placements),
                widening = Math.max(fits(0).shortfall(), fits(log).shortfall());
        double scaleSigma =
                distortion.ofScale(widening * solved.spread().chosen().sigma(apart::scale), scale);
        double least = apart.reference instanceof InertialSensor || apart.sensor instanceof InertialSensor
                ? Suspects.LEAST_ACCEL_GAIN
                : Suspects.LEAST_GAIN;
        boolean hasScale = apart.hasLengths()
                && (settings.scaled() || Math.abs(scale - 1) > Math.max(least, Suspects.SIGNIFICANT * scaleSigma));
        Relation relation = new Relation(rig, log, settings.scaled(), !hasScale);
        Sigmas sigmas = new Sigmas(rig, relation, path(log), solved.spread(), widening, distortion);
        Clock clock = clock(relation, sigmas);
        List<Finding> findings = new ArrayList<>(verdict.findings());
        if (verdict.fits() && !solved.isSettled()) {
            findings.add(Finding.of(
                    CalibrationCode.NOT_CONVERGED,
                    "the estimate did not settle; record a longer motion with more rotation"));
        }
        List<ImuEstimate> imus = new ArrayList<>();
        List<Finding> remarks = new ArrayList<>(verdict.hasCause() ? List.of() : sigmas.findings);
        remarks.addAll(ClockChecks.of(clock, relation.sensor.log()));
        boolean held = settings.heldOffset(log).isPresent(), fit = verdict.status() != Calibration.Status.POOR_FIT;
        if (fit) {
            Joint own = path(log).get(0);
            Slips.of(own.link(), relation.sensor.log(), bodyUnit(own, apart)).ifPresent(remarks::add);
            Lapses.of(own.link(), relation.sensor.log()).ifPresent(remarks::add);
            if (held) ClockChecks.ofHeld(own.link(), relation.sensor.log()).ifPresent(remarks::add);
        }
        if (hasScale && !settings.scaled()) {
            Signal scaled = (relation.sensor instanceof InertialSensor ? relation.reference : relation.sensor).log();
            remarks.add(LogChecks.ofScale(scaled, scale));
        }
        for (SensorModel model : List.of(relation.reference, relation.sensor)) {
            remarks.addAll(LogChecks.of(model.log()));
            LogChecks.ofTurns(model.log()).ifPresent(findings::add);
            if (model instanceof InertialSensor imu) {
                ImuEstimate estimate = imu(imu, relation);
                imus.add(0, estimate);
                // The gains of logs that do not fit mean nothing.
                if (fit)
                    findings.addAll(LogChecks.ofGains(
                            imu.log(), estimate.gyroScale(), imu.moves() ? estimate.accelScale() : Inertial.UNIT_GAIN));
            } else if (model instanceof WorldSensor poses && poses.jumps() > 0) {
                remarks.add(Phrases.about(
                                poses.log(),
                                CalibrationCode.JUMPS_DROPPED,
                                "dropped " + Phrases.count(poses.jumps(), "pose")
                                        + " near jumps or freezes that are absent from "
                                        + (rig.carrier() instanceof InertialSensor ? "the IMU data" : "another log"))
                        .with("count", poses.jumps()));
            }
        }
        findings.addAll(remarks);
        return new SensorResult(
                List.copyOf(findings),
                settings.heldOffset(log).orElse(relation.offset(placements)),
                held ? 0 : sigmas.time,
                estimate(clock, held ? 0 : sigmas.drift, relation, path(log).get(0)),
                relation.metricMounting(placements),
                sigmas.translation,
                sigmas.rotation,
                hasScale,
                hasScale ? scale : 1,
                hasScale ? sigmas.scale : 0,
                List.copyOf(imus),
                List.copyOf(sigmas.weak),
                verdict.rivals(),
                solved.solved(),
                fits(log).chi2 + fits(0).chi2 / joints.size(),
                evidence(verdict, relation, path(log).get(0)),
                Optional.of(
                        new AlignedLogs(rig, relation, placements, hasScale ? scale : 1, clock, settings.scaled())));
    }

    /** The result's units of length in one of the joint's body. */
    private double bodyUnit(Joint joint, Relation relation) {
        return relation.unit(placements)
                * rig.sensor(joint.pair().bodyLog().index()).placement().scale();
    }

    private Fits fits(int log) {
        return Objects.requireNonNull(fits.get(log));
    }

    /** The joints from a sensor to the reference. */
    private List<Joint> path(int sensor) {
        List<Joint> path = new ArrayList<>();
        for (int log = sensor;
                log != 0;
                log = path.get(path.size() - 1).partnerOf(log).index()) {
            path.add(Objects.requireNonNull(joints.get(log)));
        }
        return path;
    }

    /** Without what the two clocks have in common against the body's. */
    private Clock clock(Relation relation, Sigmas sigmas) {
        Clock clock = relation.clock(placements);
        boolean both = relation.reference.clock().rate() != 0
                && relation.sensor.clock().rate() != 0;
        double least = Math.max(Suspects.LEAST_RATE, both ? Suspects.SIGNIFICANT * sigmas.drift : 0);
        List<Clock.Step> steps = clock.steps().stream()
                .filter(step -> Math.abs(step.size()) > LEAST_STEP)
                .toList();
        return new Clock(
                clock.offsetAt(relation.pivot),
                Math.abs(clock.rate()) > least ? clock.rate() : 0,
                relation.pivot,
                steps);
    }

    private ClockEstimate estimate(Clock clock, double driftSigma, Relation relation, Joint joint) {
        Signal log = relation.sensor.log();
        double origin = log.origin() / 1e9, apart = log.originAfter(relation.reference.log());
        Clock onward = rig.sensor(joint.partnerOf(log.index()).index())
                .clock()
                .then(relation.reference.clock().inverse());
        List<Evidence.Point> local = new ArrayList<>();
        for (Evidence.Point point : joint.link().clock().offsets()) {
            double ofSensor = point.seconds(), ofBody = ofSensor + point.value();
            double own = joint.pair().isBody(log) ? ofBody : ofSensor,
                    other = joint.pair().isBody(log) ? ofSensor : ofBody;
            local.add(new Evidence.Point(origin + own, onward.toBody(other) - own - apart));
        }
        List<ClockEstimate.Step> steps = clock.steps().stream()
                .map(step -> new ClockEstimate.Step(origin + step.at(), step.size()))
                .toList();
        return new ClockEstimate(origin + clock.pivot(), clock.rate(), driftSigma, steps, local);
    }

    private ImuEstimate imu(InertialSensor imu, Relation relation) {
        SO3 world = Stream.concat(Stream.of(relation.sensor, relation.reference), rig.worldSensors().stream())
                .filter(model -> model instanceof WorldSensor && model.moves())
                .map(WorldSensor.class::cast)
                .findFirst()
                .map(log -> log.isGuide() && !log.drifts()
                        ? SO3.IDENTITY
                        : log.world(rig.body(), log.placement().scale()).rotation())
                .orElse(SO3.IDENTITY);
        double[] bias = imu.bias().toArray();
        return new ImuEstimate(
                imu.log().isReference(),
                Vector3.fromArray(bias, 0),
                imu.moves() ? Vector3.fromArray(bias, 3) : Vector3.ZERO,
                imu.moves() ? world.inverse().act(rig.gravity()) : Vector3.ZERO,
                imu.noise(),
                imu.samples().gyroGain(),
                imu.samples().accelGain());
    }

    /** The residuals are of the log that the body follows least. */
    private Evidence evidence(Verdict verdict, Relation relation, Joint joint) {
        int log = relation.sensor.log().index();
        SensorModel partner = rig.sensor(joint.partnerOf(log).index());
        boolean own =
                relation.sensor instanceof WorldSensor poses && (!poses.isGuide() || partner instanceof InertialSensor);
        Fits shown = fits(own ? log : partner.log().index());
        double offset = relation.sensor.clock().then(partner.clock().inverse()).offsetAt(relation.pivot);
        return Plots.of(verdict, log, offset, shown.turns, shown.moves);
    }
}
