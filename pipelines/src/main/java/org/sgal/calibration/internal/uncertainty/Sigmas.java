package org.sgal.calibration.internal.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.coarse.Excitation;
import org.sgal.calibration.internal.coarse.Excitation.Direction;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.diagnosis.Phrases;
import org.sgal.calibration.internal.model.Placement;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.graph.Finding;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** The sigmas and the weak directions of a sensor against the reference. */
public final class Sigmas {
    /** A direction is weak if it has less than this share of the best one's information, and a sigma to show for it. */
    private static final double WEAK_SHARE = 0.05;

    private static final PoseError WEAK_SIGMA = new PoseError(Math.toRadians(0.1), 0.005);
    /** A sigma above these is weak whatever the other directions have. */
    private static final PoseError USELESS_SIGMA = new PoseError(Math.toRadians(2), 0.1);

    private static final double USELESS_SECONDS = 0.02;

    public final List<WeakDirection> weak = new ArrayList<>();
    public final List<Finding> findings = new ArrayList<>();
    public final Vector3 translation;
    public final Vector3 rotation;
    public final double time;
    public final double drift;
    public final double scale;
    private final Distortion distortion;

    /**
     * @param path the joints that lead from the sensor to the reference
     * @param widening a factor on the jackknife's sigmas
     * @param distortion what the jackknife cannot see
     */
    public Sigmas(Rig rig, Relation relation, List<Joint> path, Spread spread, double widening, Distortion distortion) {
        this.distortion = distortion;
        SO3 back = relation.mounting(spread.optimum()).rotation().inverse(), axes = relation.axes(spread.optimum());
        List<Direction> rotations = directions(rig, path, axes, Excitation::rotation);
        List<Direction> positions = directions(rig, path, axes, Excitation::position);
        // Turning the sensor about a hidden axis carries it around that axis, so its place is open too. So it
        // is if the scale is hidden, since a longer lever in a larger unit moves alike.
        boolean scaleHidden = path.stream().anyMatch(joint -> joint.excitation().scaleHidden());
        if (scaleHidden
                || path.stream()
                        .anyMatch(joint -> joint.pair().turns()
                                && !Excitation.hidden(joint.excitation().rotation())
                                        .isEmpty())) {
            positions = positions.stream()
                    .map(d -> new Direction(d.axis(), true, d.share()))
                    .toList();
        }
        DMatrixRMaj ofPlace =
                covariance(spread, all -> relation.mounting(all).position().toArray(), widening);
        // On a body that mostly travels one way, the error of an offset that the graph holds passes for a lever arm.
        double unsure = path.stream()
                .filter(joint -> !joint.pair().stills())
                .mapToDouble(Joint::offsetSigma)
                .max()
                .orElse(0);
        if (unsure > 0) {
            Vector3 travel =
                    axes.inverse().act(rig.body().meanVelocity()).times(unsure * relation.unit(spread.optimum()));
            Algebra.addOuter(ofPlace, 0, 1, travel, travel);
        }
        translation = relation.moves()
                ? sigmas(Part.POSITION, ofPlace, positions)
                : lacking(Part.POSITION, relation.reference.log().kind().moves ? relation.sensor : relation.reference);
        rotation = relation.turns()
                ? sigmas(
                        Part.ROTATION,
                        covariance(
                                spread,
                                all -> relation.mounting(all)
                                        .rotation()
                                        .compose(back)
                                        .log()
                                        .toArray(),
                                widening),
                        rotations)
                : lacking(Part.ROTATION, relation.sensor.turns() ? relation.reference : relation.sensor);
        double held = path.stream().mapToDouble(Joint::offsetSigma).max().orElse(0);
        time = Math.hypot(
                held,
                distortion.ofTime(widening
                        * spread.chosen().sigma(all -> relation.clock(all).offsetAt(relation.pivot))));
        drift = widening * spread.full().sigma(all -> relation.clock(all).rate());
        if (time > USELESS_SECONDS) {
            name(
                    "the clock offset",
                    new WeakDirection(
                            Part.TIME,
                            List.of(1.0),
                            false,
                            path.stream().anyMatch(joint -> joint.pair().stills())
                                    ? "log the motion between the stations too, or hold the offset at a known value"
                                    : "start and stop turns briskly"));
        }

        scale = scaleHidden
                ? relation.scale(spread.optimum())
                : distortion.ofScale(
                        widening * spread.chosen().sigma(relation::scale), relation.scale(spread.optimum()));
        if (scaleHidden) {
            name("the scale", new WeakDirection(Part.VALUE, List.of(1.0), true, "move the body back and forth"));
        }
    }

    private static DMatrixRMaj covariance(
            Spread spread, Function<Map<Integer, Placement>, double[]> coordinates, double widening) {
        DMatrixRMaj covariance = spread.chosen().covariance(coordinates);
        CommonOps_DDRM.scale(widening * widening, covariance);
        return covariance;
    }

    /** Those of the joint that hides most, in the reference's axes and with their largest entries positive. */
    private static List<Direction> directions(
            Rig rig, List<Joint> path, SO3 axes, Function<Excitation, List<Direction>> part) {
        Joint worst = Collections.max(
                path,
                Comparator.comparingInt(joint ->
                        Excitation.hidden(part.apply(joint.excitation())).size()));
        SO3 turn = axes.between(
                rig.sensor(worst.pair().bodyLog().index()).placement().pose().rotation());
        return part.apply(worst.excitation()).stream()
                .map(direction -> {
                    Vector3 v = turn.act(direction.axis());
                    DoubleSummaryStatistics entries = Arrays.stream(v.toArray()).summaryStatistics();
                    return new Direction(
                            entries.getMax() >= -entries.getMin() ? v : v.times(-1),
                            direction.hidden(),
                            direction.share());
                })
                .toList();
    }

    /** A part that no motion could reveal, since this log has nothing of it. */
    private Vector3 lacking(Part part, SensorModel blind) {
        boolean position = part == Part.POSITION;
        String remedy = position ? "log positions or an accelerometer too" : "log orientations too";
        Algebra.axes()
                .forEach(
                        axis -> weak.add(new WeakDirection(part, List.of(axis.x(), axis.y(), axis.z()), true, remedy)));
        findings.add(Phrases.about(
                blind.log(),
                CalibrationCode.UNOBSERVABLE,
                "the " + (position ? "translation" : "rotation") + " is unobservable, since " + Phrases.log(blind.log())
                        + (position ? " shows only turning" : " shows only positions") + "; to reveal it, " + remedy));
        return Vector3.of(1, 1, 1);
    }

    private Vector3 sigmas(Part part, DMatrixRMaj covariance, List<Direction> directions) {
        boolean position = part == Part.POSITION;
        double weakSigma = position ? WEAK_SIGMA.translation() : WEAK_SIGMA.rotation();
        double uselessSigma = position ? USELESS_SIGMA.translation() : USELESS_SIGMA.rotation();
        int earlier = findings.size();
        for (Direction direction : directions) {
            Vector3 axis = direction.axis();
            double sigma = Math.sqrt(Algebra.along(covariance, axis));
            if (direction.hidden() || sigma > (direction.share() < WEAK_SHARE ? weakSigma : uselessSigma)) {
                String remedy = position
                        ? "turn the body about an axis across that direction"
                        : "turn the body about, or move it along, an axis across that one";
                name(
                        (position ? "the translation along " : "the rotation about ") + Phrases.direction(axis),
                        new WeakDirection(part, List.of(axis.x(), axis.y(), axis.z()), direction.hidden(), remedy));
            }
        }
        if (Excitation.hidden(directions).size() == 3) {
            // Three arbitrary axes would tell a reader nothing.
            findings.subList(earlier, findings.size()).clear();
            findings.add(
                    Finding.of(
                            CalibrationCode.UNOBSERVABLE,
                            "the whole " + (position ? "translation" : "rotation")
                                    + " is unobservable; to reveal it, turn the body about all axes and move it back and forth"));
        }
        double[] sigmas = new double[3];
        for (int k = 0; k < 3; k++) {
            int axis = k;
            double own = Math.sqrt(covariance.get(k, k));
            double hidden = Excitation.hidden(directions).stream()
                    .mapToDouble(v -> v.get(axis) * v.get(axis))
                    .sum();
            sigmas[k] = Math.hypot(
                    position ? distortion.ofTranslation(own) : distortion.ofRotation(own), Math.sqrt(hidden));
        }
        return Vector3.fromArray(sigmas, 0);
    }

    private void name(String what, WeakDirection direction) {
        weak.add(direction);
        findings.add(Finding.of(
                direction.hidden() ? CalibrationCode.UNOBSERVABLE : CalibrationCode.WEAKLY_OBSERVABLE,
                what + (direction.hidden() ? " is unobservable" : " is only weakly observable") + "; to reveal it, "
                        + direction.remedy()));
    }
}
