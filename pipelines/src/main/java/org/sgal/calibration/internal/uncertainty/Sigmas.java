package org.sgal.calibration.internal.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.checks.FindingText;
import org.sgal.calibration.internal.pairwise.Excitation;
import org.sgal.calibration.internal.pairwise.Excitation.Direction;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.pairwise.ScaleBounds;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.sensors.SensorModel;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Curve;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.graph.Finding;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** The covariance of a sensor's result against the reference, and the directions that are weak or unobservable. */
public final class Sigmas {
    /** The sigma that stands for "unknown", in metres or radians. */
    public static final double UNKNOWN = 1;
    /** The first rows of the translation and the rotation in the covariance, and the row of the offset. */
    public static final int TRANSLATION = 0, ROTATION = 3, OFFSET = 6;

    /** A direction with a larger sigma is weak if it has little of the best direction's information. */
    private static final PoseError WEAK = new PoseError(Math.toRadians(0.1), 0.005);
    /** A result with a larger sigma is weak whatever the other directions have. The scale's is relative. */
    private static final PoseError TOO_LARGE = new PoseError(Math.toRadians(2), 0.1);

    private static final double TOO_LARGE_OFFSET = 0.02, TOO_LARGE_SCALE = 0.05;

    public final List<WeakDirection> weak = new ArrayList<>();
    public final List<Finding> findings = new ArrayList<>();
    public final DMatrixRMaj covariance;
    public final double drift;
    public final double scale;

    /**
     * @param path the pairs that lead from the sensor to the reference
     * @param correction a factor on the jackknife's sigmas
     */
    public Sigmas(
            Rig rig,
            Relation relation,
            List<RigEdge> path,
            SolvedPlacements spread,
            double correction,
            SystematicError systematic) {
        SO3 back = relation.extrinsics(spread.optimum()).rotation().inverse(), axes = relation.axes(spread.optimum());
        covariance = spread.chosen().covariance(all -> {
            SGal3 pose = relation.extrinsics(all);
            Vector3 p = pose.position(), r = pose.rotation().compose(back).log();
            return new double[] {
                p.x(), p.y(), p.z(), r.x(), r.y(), r.z(), relation.clock(all).offsetAt(relation.pivot)
            };
        });
        CommonOps_DDRM.scale(correction * correction, covariance);
        systematic.addTo(covariance);
        // Where the sigmas are small all the same, their cause is of no interest.
        if (CommonOps_DDRM.elementMax(CommonOps_DDRM.extract(covariance, ROTATION, OFFSET, ROTATION, OFFSET))
                        > Math.pow(WEAK.rotation(), 2)
                || CommonOps_DDRM.elementMax(
                                CommonOps_DDRM.extract(covariance, TRANSLATION, ROTATION, TRANSLATION, ROTATION))
                        > Math.pow(WEAK.translation(), 2)) {
            systematic.finding().ifPresent(findings::add);
        }
        drift = correction * spread.full().sigma(all -> relation.clock(all).rate());
        for (RigEdge edge : path) {
            covariance.add(OFFSET, OFFSET, Math.pow(edge.offsetSigma(), 2));
            // On a body that mostly travels one way, the error of an offset that the graph holds looks like a lever
            // arm.
            if (edge.holdsClock() && !edge.pair().stations()) {
                Vector3 travel = axes.inverse()
                        .act(rig.body().meanVelocity())
                        .times(edge.offsetSigma() * relation.unit(spread.optimum()));
                Algebra.addOuter(covariance, TRANSLATION, 1, travel, travel);
            }
        }
        // A sensor that is turned about an unobservable axis also moves around it. And with an unobservable scale, a
        // longer lever arm in a larger unit moves alike.
        boolean scaleUnobservable =
                path.stream().anyMatch(edge -> edge.excitation().scaleUnobservable());
        boolean leverUnobservable = scaleUnobservable
                || path.stream()
                        .anyMatch(edge -> edge.pair().turns()
                                && !Excitation.unobservable(edge.excitation().rotation())
                                        .isEmpty());
        double relative = correction
                * systematic.factor()
                * spread.chosen().sigma(relation::scale)
                / relation.scale(spread.optimum());
        for (RigEdge edge : path) {
            if (edge.pair().scaled() && !scaleUnobservable)
                relative = Math.hypot(relative, addScaleBias(rig, edge, axes, relation.unit(spread.optimum())));
        }
        if (relation.moves()) {
            judge(
                    Part.POSITION,
                    directions(rig, path, axes, Excitation::position).stream()
                            .map(d -> new Direction(d.axis(), d.unobservable() || leverUnobservable, d.fraction()))
                            .toList());
        } else {
            addUnmeasured(Part.POSITION, relation.reference.log().kind().moves ? relation.sensor : relation.reference);
        }
        if (relation.turns()) {
            judge(Part.ROTATION, directions(rig, path, axes, Excitation::rotation));
        } else {
            addUnmeasured(Part.ROTATION, relation.sensor.turns() ? relation.reference : relation.sensor);
        }
        if (covariance.get(OFFSET, OFFSET) > TOO_LARGE_OFFSET * TOO_LARGE_OFFSET) {
            add(
                    "the clock offset",
                    new WeakDirection(
                            Part.TIME,
                            List.of(1.0),
                            false,
                            path.stream().anyMatch(edge -> edge.pair().stations())
                                    ? "log the motion between the stations too, or hold the offset at a known value"
                                    : "start and stop turns briskly"));
        }

        double value = relation.scale(spread.optimum());
        scale = value * (scaleUnobservable ? UNKNOWN : relative);
        if (relation.hasLengths() && scale > TOO_LARGE_SCALE * value) {
            add(
                    "the scale",
                    new WeakDirection(
                            Part.VALUE, List.of(1.0), scaleUnobservable, "move the body back and forth briskly"));
        }
    }

    /** Returns the relative sigma of a pair's scale that the graph's jackknife cannot see, and adds its effect on the translation. */
    private double addScaleBias(Rig rig, RigEdge edge, SO3 axes, double unit) {
        Pair pair = edge.pair();
        SensorModel body = rig.sensor(pair.bodyLog().index()),
                sensor = rig.sensor(pair.sensorLog().index());
        ScaleBounds bounds = ScaleBounds.of(pair, edge.alignment().estimate());
        double sigma = Math.hypot(
                bounds.bias(sensor.placement().scale() / body.placement().scale()),
                body.hasFreeScale() || sensor.hasFreeScale() ? 0 : bounds.sigma());
        // Resampling shortens the moves of a slow log.
        sigma = Math.hypot(sigma, pair.inertial() || pair.stations() ? 0 : Curve.shrinkage(pair.body()));
        Vector3 change = axes.between(body.placement().pose().rotation())
                .act(bounds.leverChange())
                .times(sigma * unit * body.placement().scale());
        Algebra.addOuter(covariance, TRANSLATION, 1, change, change);
        return sigma;
    }

    /** Those of the pair with most unobservable ones, in the reference's axes and with their largest entries positive. */
    private static List<Direction> directions(
            Rig rig, List<RigEdge> path, SO3 axes, Function<Excitation, List<Direction>> part) {
        RigEdge worst = Collections.max(
                path,
                Comparator.comparingInt(edge ->
                        Excitation.unobservable(part.apply(edge.excitation())).size()));
        SO3 turn = axes.between(
                rig.sensor(worst.pair().bodyLog().index()).placement().pose().rotation());
        return part.apply(worst.excitation()).stream()
                .map(direction -> {
                    Vector3 v = turn.act(direction.axis());
                    boolean positive = Arrays.stream(v.toArray()).anyMatch(entry -> entry == Algebra.largest(v));
                    return new Direction(positive ? v : v.times(-1), direction.unobservable(), direction.fraction());
                })
                .toList();
    }

    /** A part that no motion could reveal, since this log does not measure it. */
    private void addUnmeasured(Part part, SensorModel log) {
        boolean position = part == Part.POSITION;
        String remedy = position ? "log positions or an accelerometer too" : "log orientations too";
        for (Vector3 axis : Algebra.axes()) {
            weak.add(new WeakDirection(part, List.of(axis.x(), axis.y(), axis.z()), true, remedy));
            Algebra.addOuter(covariance, position ? TRANSLATION : ROTATION, UNKNOWN * UNKNOWN, axis, axis);
        }
        findings.add(FindingText.about(
                log.log(),
                CalibrationCode.UNOBSERVABLE,
                "the " + (position ? "translation" : "rotation") + " is unobservable, since "
                        + FindingText.log(log.log()) + (position ? " shows only turning" : " shows only positions")
                        + "; to reveal it, " + remedy));
    }

    private void judge(Part part, List<Direction> directions) {
        boolean position = part == Part.POSITION;
        int corner = position ? TRANSLATION : ROTATION, earlier = findings.size();
        DMatrixRMaj block = CommonOps_DDRM.extract(covariance, corner, corner + 3, corner, corner + 3);
        for (Direction direction : directions) {
            Vector3 axis = direction.axis();
            PoseError bound = direction.fraction() < Excitation.WEAK_FRACTION ? WEAK : TOO_LARGE;
            if (direction.unobservable()
                    || Math.sqrt(Algebra.along(block, axis)) > (position ? bound.translation() : bound.rotation())) {
                add(
                        (position ? "the translation along " : "the rotation about ") + FindingText.direction(axis),
                        new WeakDirection(
                                part,
                                List.of(axis.x(), axis.y(), axis.z()),
                                direction.unobservable(),
                                position
                                        ? "turn the body about an axis across that direction"
                                        : "turn the body about, or move it along, an axis across that one"));
            }
            if (direction.unobservable()) Algebra.addOuter(covariance, corner, UNKNOWN * UNKNOWN, axis, axis);
        }
        int unobservable = Excitation.unobservable(directions).size();
        if (findings.size() - earlier == 3 && unobservable % 3 == 0) {
            // Three arbitrary axes would tell a reader nothing.
            findings.subList(earlier, findings.size()).clear();
            findings.add(finding(
                    "the whole " + (position ? "translation" : "rotation"),
                    unobservable > 0,
                    "turn the body about all axes and move it back and forth"));
        }
    }

    private void add(String what, WeakDirection direction) {
        weak.add(direction);
        findings.add(finding(what, direction.hidden(), direction.remedy()));
    }

    private static Finding finding(String what, boolean unobservable, String remedy) {
        return Finding.of(
                unobservable ? CalibrationCode.UNOBSERVABLE : CalibrationCode.WEAKLY_OBSERVABLE,
                what + (unobservable ? " is unobservable" : " is only weakly observable") + "; to reveal it, "
                        + remedy);
    }
}
