package org.sgal.calibration.internal.coarse;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The first estimate at a given offset, from the equations of {@link RelativeMotion}: the rotation by aligning the turns, and
 * then all the rest by linear least squares.
 */
public final class ClosedForm {
    private static final int REWEIGHTINGS = 2;
    private static final int ALTERNATIONS = 4;
    private static final int SEARCH_ANGLES = 12;
    /** Turns about a second axis settle the rotation once they are this many times their error. */
    private static final double CLEAR_TURN = 5;
    /** Where gravity and the accelerometer's bias look alike, this pull towards zero decides for gravity. */
    private static final double BIAS_RIDGE = 1e-3;

    private static final int GRAVITY = 3, BIAS = 6, SCALE = 9, UNKNOWNS = 10;

    private final Pair pair;
    private final List<RelativeMotion> windows;
    private final double offset;
    private final double[] weights;

    private ClosedForm(Pair pair, List<RelativeMotion> windows, double offset) {
        this.pair = pair;
        this.windows = windows;
        this.offset = offset;
        weights = new double[windows.size()];
        // A jump in one log must not steer the first round, so no window may count for much more than a large one.
        double[] sizes = windows.stream()
                .mapToDouble(w -> pair.turns()
                        ? w.body().turn().norm() + w.sensor().turn().norm()
                        : w.sensor().move().norm())
                .toArray();
        double large = Robust.quantile(sizes, 0.9);
        Arrays.setAll(weights, k -> Robust.trust(sizes[k], large));
    }

    public static Estimate estimate(Pair pair, List<RelativeMotion> windows, double offset) {
        return new ClosedForm(pair, windows, offset).reweighted();
    }

    private Estimate reweighted() {
        Estimate x = solve();
        for (int round = 0; round < REWEIGHTINGS; round++) {
            PoseError typical = Misfit.of(pair, windows, x).error();
            Estimate current = x;
            Arrays.setAll(weights, k -> Robust.trust(windows.get(k).error(pair, current), typical));
            x = solve();
        }
        return x;
    }

    private Estimate solve() {
        return pair.turns() ? solveByTurns() : solveByMoves();
    }

    /** Without turns to compare, the worlds' rotation and the lever arm are found in turn. */
    private Estimate solveByMoves() {
        Estimate x = complete(alignedMoves(Vector3.ZERO));
        for (int round = 0; round < ALTERNATIONS; round++) {
            x = complete(alignedMoves(x.translation()));
        }
        return x;
    }

    private SO3 alignedMoves(Vector3 lever) {
        DMatrixRMaj moves = new DMatrixRMaj(3, 3);
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion w = windows.get(k);
            Vector3 move = w.body().move().plus(Algebra.times(w.body().lever(), lever));
            Algebra.addOuter(moves, 0, weights[k], move, w.sensor().move());
        }
        return Algebra.aligning(moves);
    }

    private Estimate solveByTurns() {
        // With an IMU the mean turns are left out, since the gyroscope's bias is in them.
        Vector3 bodyRate = pair.inertial() ? meanRate(true) : Vector3.ZERO;
        Vector3 sensorRate = pair.inertial() ? meanRate(false) : Vector3.ZERO;
        DMatrixRMaj turns = new DMatrixRMaj(3, 3), spread = new DMatrixRMaj(3, 3);
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion w = windows.get(k);
            Vector3 turn = w.body().turn().minus(bodyRate.times(w.seconds()));
            Algebra.addOuter(turns, 0, weights[k], turn, w.sensor().turn().minus(sensorRate.times(w.seconds())));
            Algebra.addOuter(spread, 0, weights[k], turn, turn);
        }
        Estimate best = complete(Algebra.aligning(turns));
        Misfit misfit = Misfit.of(pair, windows, best);
        List<Vector3> axes = Algebra.principalAxes(spread);
        double second = Math.sqrt(
                Algebra.along(spread, axes.get(1)) / Arrays.stream(weights).sum());
        if (!pair.moves() || second > CLEAR_TURN * Math.max(misfit.error().rotation(), PoseError.LEAST.rotation())) {
            return best;
        }
        if (misfit.ofRotation() < Misfit.UNRELATED) {
            Estimate turned = turnedToFit(best.rotation(), axes.get(0));
            best = cost(turned) < cost(best) ? turned : best;
        }
        if (!pair.inertial()) {
            Estimate slid = complete(alignedMoves(Vector3.ZERO));
            best = cost(slid) < cost(best) ? slid : best;
        }
        return best;
    }

    /** Turning about one axis leaves the rotation about it open, and only the moves can tell it. */
    private Estimate turnedToFit(SO3 rotation, Vector3 axis) {
        double step = 2 * Math.PI / SEARCH_ANGLES, angle = 0, least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < SEARCH_ANGLES; k++) {
            double cost = moveCost(rotation, axis, k * step);
            if (cost < least) {
                least = cost;
                angle = k * step;
            }
        }
        for (int round = 0; round < 2; round++, step /= 10) {
            double before = moveCost(rotation, axis, angle - step), after = moveCost(rotation, axis, angle + step);
            double curvature = before - 2 * moveCost(rotation, axis, angle) + after;
            angle += curvature > 0 ? step * Math.max(-1, Math.min(1, (before - after) / (2 * curvature))) : 0;
        }
        return complete(SO3.exp(axis.times(angle)).compose(rotation));
    }

    private double moveCost(SO3 rotation, Vector3 axis, double angle) {
        return squares(complete(SO3.exp(axis.times(angle)).compose(rotation))).translation();
    }

    /** Falls as the likelihood rises, whatever the two noise levels are. */
    private double cost(Estimate x) {
        PoseError squares = squares(x);
        return squares.rotation() * squares.translation();
    }

    private PoseError squares(Estimate x) {
        double turns = 0, moves = 0;
        for (int k = 0; k < weights.length; k++) {
            PoseError error = windows.get(k).error(pair, x).max(PoseError.LEAST);
            turns += weights[k] * error.rotation() * error.rotation();
            moves += weights[k] * error.translation() * error.translation();
        }
        return new PoseError(turns, moves);
    }

    private Vector3 meanRate(boolean ofBody) {
        Vector3 sum = Vector3.ZERO;
        double seconds = 0;
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion w = windows.get(k);
            sum = sum.plus((ofBody ? w.body() : w.sensor()).turn().times(weights[k] * w.seconds()));
            seconds += weights[k] * w.seconds() * w.seconds();
        }
        return sum.times(1 / seconds);
    }

    /** The unknowns that are linear once the rotation is known. */
    private Estimate complete(SO3 rotation) {
        DMatrixRMaj normal = new DMatrixRMaj(UNKNOWNS, UNKNOWNS), right = new DMatrixRMaj(UNKNOWNS, 1);
        double[] row = new double[UNKNOWNS];
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion w = windows.get(k);
            Vector3 moved = rotation.act(w.sensor().move());
            DMatrixRMaj fromWorld = rotation.compose(w.attitude().inverse()).matrix();
            for (int axis = 0; axis < 3; axis++) {
                for (int column = 0; column < 3; column++) {
                    row[column] = w.body().lever().get(axis, column);
                    row[GRAVITY + column] = pair.feelsGravity() ? w.fall() * fromWorld.get(axis, column) : 0;
                    row[BIAS + column] = column == axis ? -w.fall() : 0;
                }
                row[SCALE] = pair.scaled() ? -moved.get(axis) : 0;
                double target =
                        (pair.scaled() ? 0 : moved.get(axis)) - w.body().move().get(axis);
                accumulate(normal, right, row, target, weights[k]);
            }
        }
        for (int k = 0; k < UNKNOWNS; k++) {
            double ridge = k >= BIAS && k < SCALE ? BIAS_RIDGE : 1e-10;
            normal.add(k, k, ridge * normal.get(k, k) + (k == SCALE ? 1e-30 : 1e-9));
        }
        double[] x = Algebra.solve(normal, right).data;
        Vector3 gyroBias = pair.inertial()
                ? pair.removedBias().plus(meanRate(true)).minus(rotation.act(meanRate(false)))
                : Vector3.ZERO;
        return new Estimate(
                SGal3.of(rotation, Vector3.ZERO, Vector3.fromArray(x, 0), offset),
                // A negative scale mirrors the motion. Its size alone then fits badly, as it should.
                pair.scaled() && x[SCALE] != 0 ? Math.abs(x[SCALE]) : 1,
                gyroBias,
                Vector3.fromArray(x, BIAS),
                Vector3.fromArray(x, GRAVITY));
    }

    private static void accumulate(DMatrixRMaj normal, DMatrixRMaj right, double[] row, double target, double weight) {
        for (int i = 0; i < UNKNOWNS; i++) {
            double weighted = weight * row[i];
            for (int j = 0; weighted != 0 && j < UNKNOWNS; j++) {
                normal.data[i * UNKNOWNS + j] += weighted * row[j];
            }
            right.data[i] += weighted * target;
        }
    }
}
