package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The estimate at a given offset, with no initial guess. The rotation aligns the rotation vectors of the two logs (Park
 * and Martin, 1994), after which the other unknowns are linear. Gauss–Newton steps then refine all of them.
 */
public final class ClosedForm {

    private final Pair pair;
    private final List<RelativeMotion> motions;
    private final double offset;
    private final double[] weights;

    private ClosedForm(Pair pair, List<RelativeMotion> motions, double offset) {
        this.pair = pair;
        this.motions = motions;
        this.offset = offset;
        // A jump in one log must not decide the first rotation, so no motion may count for much more than a large one.
        double[] sizes = motions.stream()
                .mapToDouble(m -> pair.turns()
                        ? m.body().turn().norm() + m.sensor().turn().norm()
                        : m.sensor().move().norm())
                .toArray();
        double large = Robust.quantile(sizes, 0.9);
        weights = Arrays.stream(sizes).map(size -> Robust.weight(size, large)).toArray();
    }

    public static PairEstimate estimate(Pair pair, List<RelativeMotion> motions, double offset) {
        return new ClosedForm(pair, motions, offset).solve();
    }

    /** The estimate with the biases and gravity that fit its extrinsics and scale. */
    public static PairEstimate withBiases(Pair pair, List<RelativeMotion> motions, PairEstimate x) {
        Set<Parameter> free = Parameter.applicable(pair, Parameter.GRAVITY, Parameter.GYRO_BIAS, Parameter.ACCEL_BIAS);
        return free.isEmpty() ? x : step(pair, motions, step(pair, motions, x, free), free);
    }

    private PairEstimate solve() {
        PairEstimate x = pair.turns() ? fromTurns() : linear(PairEstimate.of(alignedMoves(), offset));
        Misfit first = Misfit.of(pair, motions, x);
        if (pair.turns() && Math.min(first.ofRotation(), first.ofTranslation()) > Misfit.UNRELATED) {
            // Most trials are at a wrong offset or with a wrong reading, and no refinement would make them fit.
            return x;
        }
        for (int step = 0; step < Robust.ROUNDS; step++) {
            SO3 before = x.rotation();
            x = step(pair, motions, x, Parameter.rigid(pair));
            if (before.between(x.rotation()).angle() < MinimumEffect.ANGLE) break;
        }
        return linear(x);
    }

    private PairEstimate fromTurns() {
        // With an IMU the mean turns are removed, since they hold the gyroscope's bias.
        Vector3 bodyRate = meanRate(RelativeMotion::body), sensorRate = meanRate(RelativeMotion::sensor);
        DMatrixRMaj products = new DMatrixRMaj(3, 3), spread = new DMatrixRMaj(3, 3);
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion m = motions.get(k);
            Vector3 turn = m.body().turn().minus(bodyRate.times(m.seconds()));
            Algebra.addOuter(products, 0, weights[k], turn, m.sensor().turn().minus(sensorRate.times(m.seconds())));
            Algebra.addOuter(spread, 0, weights[k], turn, turn);
        }
        PairEstimate first = linear(PairEstimate.of(Algebra.aligning(products), offset));
        Misfit misfit = Misfit.of(pair, motions, first);
        List<Vector3> axes = Algebra.principalAxes(spread);
        double secondAxis = Math.sqrt(
                Algebra.along(spread, axes.get(1)) / Arrays.stream(weights).sum());
        if (!pair.moves()
                || secondAxis
                        > Robust.OUTLIER_RATIO
                                * misfit.error().max(PoseError.LEAST).rotation()) {
            return first;
        }
        // Turns about one axis leave the rotation about it open, and without turns all of it is. The moves decide.
        List<PairEstimate> candidates = new ArrayList<>(List.of(first));
        for (int quarter = 1; quarter < 4 && misfit.ofRotation() < Misfit.UNRELATED; quarter++) {
            candidates.add(linear(PairEstimate.of(
                    SO3.exp(axes.getFirst().times(quarter * Math.PI / 2)).compose(first.rotation()), offset)));
        }
        if (!pair.inertial()) {
            candidates.add(linear(PairEstimate.of(alignedMoves(), offset)));
        }
        return Collections.min(
                candidates,
                Comparator.comparingDouble(x -> Misfit.of(pair, motions, x).size()));
    }

    private SO3 alignedMoves() {
        DMatrixRMaj products = new DMatrixRMaj(3, 3);
        for (int k = 0; k < weights.length; k++) {
            Algebra.addOuter(
                    products,
                    0,
                    weights[k],
                    motions.get(k).body().move(),
                    motions.get(k).sensor().move());
        }
        return Algebra.aligning(products);
    }

    private Vector3 meanRate(Function<RelativeMotion, RelativeMotion.InLog> log) {
        Vector3 sum = Vector3.ZERO;
        double squares = 0;
        for (int k = 0; k < weights.length; k++) {
            RelativeMotion m = motions.get(k);
            sum = sum.plus(log.apply(m).turn().times(weights[k] * m.seconds()));
            squares += weights[k] * m.seconds() * m.seconds();
        }
        return pair.inertial() ? sum.times(1 / squares) : Vector3.ZERO;
    }

    /** Solves for all unknowns but the rotation. */
    private PairEstimate linear(PairEstimate x) {
        Set<Parameter> free = Parameter.rigid(pair);
        free.remove(Parameter.ROTATION);
        return free.isEmpty() ? x : step(pair, motions, x, free);
    }

    private static PairEstimate step(Pair pair, List<RelativeMotion> motions, PairEstimate x, Set<Parameter> free) {
        Regression regression =
                new Regression(pair, x, motions, Misfit.of(pair, motions, x).error(), free, Regressors.SENSOR, 1);
        return x.plus(regression, regression.step(new BitSet()));
    }
}
