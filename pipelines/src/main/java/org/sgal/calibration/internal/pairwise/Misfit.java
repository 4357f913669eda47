package org.sgal.calibration.internal.pairwise;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/**
 * How well an estimate explains the motions. All sizes are medians that favour the motions with motion.
 *
 * @param error what remains unexplained
 * @param motion how far the sensor turns and moves
 * @param variation how much that changes from motion to motion; steady motion fits at any offset
 * @param turns whether turning was compared; if not, the fraction of the moving stands for it
 * @param moves the same for moving
 */
public record Misfit(PoseError error, PoseError motion, PoseError variation, boolean turns, boolean moves) {
    /** Unrelated motions leave more than this fraction unexplained. */
    public static final double UNRELATED = 0.5;

    /** Fractions below this tell more about the closed form than about the data. */
    private static final double RESOLUTION = 0.01;

    public static Misfit of(Pair pair, List<RelativeMotion> motions, PairEstimate x) {
        double[] turn = sizes(motions, w -> w.expectedTurn(pair, x), w -> w.measuredTurn(x));
        double[] move = sizes(motions, w -> w.expectedMove(x), w -> w.measuredMove(x));
        return new Misfit(
                new PoseError(turn[0], move[0]),
                new PoseError(turn[1], move[1]).max(PoseError.LEAST),
                new PoseError(turn[2], move[2]).max(PoseError.LEAST),
                pair.turns(),
                pair.moves());
    }

    /** The fraction of the variation in turning that is unexplained. */
    public double ofRotation() {
        return turns ? fraction(error.rotation(), variation.rotation()) : ofTranslation();
    }

    /** The fraction of the variation in moving that is unexplained. */
    public double ofTranslation() {
        return moves ? fraction(error.translation(), variation.translation()) : ofRotation();
    }

    /** Both fractions in one number, from 0.01 to 1. */
    public double overall() {
        return Math.sqrt(ofRotation() * ofTranslation());
    }

    /** The geometric mean of the two errors. It falls as the likelihood rises, whatever the two noise levels are. */
    public double size() {
        double turn = Math.hypot(error.rotation(), RESOLUTION * variation.rotation()),
                move = Math.hypot(error.translation(), RESOLUTION * variation.translation());
        return Math.sqrt((turns ? turn : move) * (moves ? move : turn));
    }

    private static double fraction(double error, double variation) {
        return Math.min(1, Math.hypot(RESOLUTION, (error + PoseError.LEAST.rotation()) / variation));
    }

    /** The error, the motion and the variation. */
    private static double[] sizes(
            List<RelativeMotion> motions,
            Function<RelativeMotion, Vector3> expected,
            Function<RelativeMotion, Vector3> measured) {
        List<Vector3> a = motions.stream().map(expected).toList();
        List<Vector3> b = motions.stream().map(measured).toList();
        int n = motions.size();
        // Steady motion must show no variation, though motions differ in length.
        List<Vector3> rates = IntStream.range(0, n)
                .mapToObj(k -> b.get(k).times(1 / motions.get(k).seconds()))
                .toList();
        Vector3 usualRate = Vector3.of(middle(rates, 0), middle(rates, 1), middle(rates, 2));
        double[] errors = new double[n], sizes = new double[n], variations = new double[n], agreed = new double[n];
        for (int k = 0; k < n; k++) {
            Vector3 usual = usualRate.times(motions.get(k).seconds());
            errors[k] = a.get(k).minus(b.get(k)).norm();
            sizes[k] = b.get(k).norm();
            variations[k] = b.get(k).minus(usual).norm();
            agreed[k] = Math.min(variations[k], a.get(k).minus(usual).norm());
        }
        double[] weights = Robust.byMotion(agreed);
        return new double[] {
            Robust.median(errors, weights), Robust.median(sizes, weights), Robust.median(variations, weights)
        };
    }

    private static double middle(List<Vector3> vectors, int axis) {
        return Robust.quantile(vectors.stream().mapToDouble(v -> v.get(axis)).toArray(), 0.5);
    }
}
