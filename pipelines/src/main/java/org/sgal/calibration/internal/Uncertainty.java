package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.Excitation.Direction;
import org.sgal.factors.StampedMotion;
import org.sgal.graph.Factor;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** The sigmas and the weak directions of a solved pair, in the user's terms. */
final class Uncertainty {
    /** A direction is weak if it has less than this share of the best one's information, and a sigma to show for it. */
    private static final double WEAK_SHARE = 0.05;

    private static final PoseError WEAK_SIGMA = new PoseError(Math.toRadians(0.1), 0.005);
    /** A sigma above these is weak whatever the other directions have. */
    private static final PoseError USELESS_SIGMA = new PoseError(Math.toRadians(2), 0.1);

    private static final double USELESS_SECONDS = 0.02;
    private static final int TIME = 6, SCALE = 7;

    final List<WeakDirection> weak = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final Vector3 translation;
    final Vector3 rotation;
    final double time;
    final double scale;

    Uncertainty(Roles roles, Refinement.Pass pass) {
        Estimate x = pass.estimate();
        SO3 back = roles.mounting(x).rotation().inverse();
        Jackknife jackknife = new Jackknife(pass.problem(), pass.solution().values(), factor -> factor);
        DMatrixRMaj covariance = jackknife.covariance(other -> {
            SGal3 mounting = roles.mounting(other);
            Vector3 p = mounting.position(),
                    r = mounting.rotation().compose(back).log();
            return new double[] {p.x(), p.y(), p.z(), r.x(), r.y(), r.z(), other.offset(), roles.scale(other)};
        });
        Excitation excitation = pass.excitation();
        // Turning the sensor about a hidden axis carries it around that axis, so its place is open too.
        boolean adrift = !Excitation.hidden(excitation.rotation()).isEmpty();
        List<Direction> positions = excitation.position().stream()
                .map(d -> new Direction(roles.direction(x, d.axis()), d.hidden() || adrift, d.share()))
                .toList();
        List<Direction> rotations = excitation.rotation().stream()
                .map(d -> new Direction(roles.direction(x, d.axis()), d.hidden(), d.share()))
                .toList();
        translation = sigmas(Part.POSITION, CommonOps_DDRM.extract(covariance, 0, 3, 0, 3), positions);
        rotation = sigmas(Part.ROTATION, CommonOps_DDRM.extract(covariance, 3, 6, 3, 6), rotations);
        time = Math.sqrt(covariance.get(TIME, TIME)) * Math.max(1, disagreement(pass, jackknife));
        if (time > USELESS_SECONDS) {
            name("the clock offset", new WeakDirection(Part.TIME, List.of(1.0), false, "start and stop turns briskly"));
        }
        scale = excitation.scaleHidden() ? roles.scale(x) : Math.sqrt(covariance.get(SCALE, SCALE));
        if (excitation.scaleHidden()) {
            name("the scale", new WeakDirection(Part.VALUE, List.of(1.0), true, "move the body back and forth"));
        }
    }

    /**
     * An error that lasts the whole log, such as a rolling shutter's, escapes the jackknife. It still shows when the
     * turning alone gives another offset, and then the sigma grows by that many standard deviations (Birge's ratio).
     */
    private static double disagreement(Refinement.Pass pass, Jackknife whole) {
        Factor first = pass.problem().poses().get(0).factor();
        if (!(first.residual() instanceof StampedMotion)) {
            return 0;
        }
        double[] sigmas = first.noise().parameters();
        Arrays.fill(sigmas, 0, 3, Double.POSITIVE_INFINITY);
        Noise turning = Noise.ofSigmas(sigmas);
        return whole.offsetDisagreement(new Jackknife(
                pass.problem(), pass.solution().values(), f -> new Factor(f.residual(), turning, f.loss(), f.keys())));
    }

    private Vector3 sigmas(Part part, DMatrixRMaj covariance, List<Direction> directions) {
        boolean position = part == Part.POSITION;
        double weakSigma = position ? WEAK_SIGMA.translation() : WEAK_SIGMA.rotation();
        double uselessSigma = position ? USELESS_SIGMA.translation() : USELESS_SIGMA.rotation();
        for (Direction direction : directions) {
            Vector3 axis = direction.axis();
            double sigma = Math.sqrt(Algebra.along(covariance, axis));
            if (direction.hidden() || sigma > (direction.share() < WEAK_SHARE ? weakSigma : uselessSigma)) {
                String remedy = position
                        ? "turn the body about an axis across that direction"
                        : "turn the body about, or move it along, an axis across that one";
                name(
                        (position ? "the translation along " : "the rotation about ") + Words.direction(axis),
                        new WeakDirection(part, List.of(axis.x(), axis.y(), axis.z()), direction.hidden(), remedy));
            }
            Algebra.addOuter(covariance, 0, direction.hidden() ? 1 : 0, axis, axis);
        }
        return Vector3.of(
                Math.sqrt(covariance.get(0, 0)), Math.sqrt(covariance.get(1, 1)), Math.sqrt(covariance.get(2, 2)));
    }

    private void name(String what, WeakDirection direction) {
        weak.add(direction);
        warnings.add(what + (direction.hidden() ? " is unobservable" : " is only weakly observable")
                + "; to reveal it, " + direction.remedy());
    }
}
