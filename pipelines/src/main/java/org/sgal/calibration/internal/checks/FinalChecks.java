package org.sgal.calibration.internal.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.WeakDirection;
import org.sgal.calibration.internal.pairwise.ClosedForm;
import org.sgal.calibration.internal.pairwise.Match;
import org.sgal.calibration.internal.pairwise.Misfit;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.PairEstimate;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.pairwise.RelativeMotion;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;
import org.sgal.solvers.Unobservable.Part;

/** Decides whether a solved result may be trusted, from its residuals and its sigmas. */
public final class FinalChecks {
    /** An offset with a larger sigma, in seconds, is of no use. */
    private static final double MAX_OFFSET_SIGMA = 1;

    private FinalChecks() {}

    /**
     * The reason not to trust the result, if there is one.
     *
     * @param solved the estimate of the sensor's pair with the extrinsics, the offset and the scale of the graph
     * @param offsetSigma zero if the offset is held
     *
     */
    public static Optional<Finding> of(
            RigEdge edge,
            Signal log,
            PairEstimate solved,
            boolean settled,
            double offsetSigma,
            List<WeakDirection> weak) {
        Pair pair = edge.pair();
        List<RelativeMotion> motions = pair.motions(solved.offset(), pair.seconds(), Regression.MOTIONS);
        Map<Part, Long> counts =
                weak.stream().collect(Collectors.groupingBy(WeakDirection::part, Collectors.counting()));
        boolean lacksExtrinsics =
                counts.getOrDefault(Part.POSITION, 0L) == 3 && counts.getOrDefault(Part.ROTATION, 0L) == 3;
        // Noisy positions give a rough offset at best, but logs that both turn should give a good one.
        boolean lacksOffset = offsetSigma == 0 || (pair.turns() && counts.containsKey(Part.TIME));
        if (offsetSigma > MAX_OFFSET_SIGMA || (lacksOffset && lacksExtrinsics) || motions.isEmpty()) {
            return Optional.of(Finding.of(
                            CalibrationCode.UNINFORMATIVE,
                            "the logs determine too little: "
                                    + (offsetSigma > 0
                                            ? "the offset has a sigma of " + FindingText.fixed(offsetSigma, 2) + " s"
                                            : "no direction of the extrinsics is well known")
                                    + "; record faster turns about all axes")
                    .with("offset_sigma", offsetSigma));
        }
        PairEstimate x = ClosedForm.withBiases(pair, motions, solved);
        Match match = new Match(edge.alignment().match().peak(), x, Misfit.of(pair, motions, x));
        return ClockChecks.ofVariation(edge.alignment(), log)
                .or(() -> match.isPoor(pair)
                        ? Optional.of(PairMatch.poorFit(match, List.of()).getFirst())
                        : Optional.empty())
                .or(() -> settled
                        ? Optional.empty()
                        : Optional.of(Finding.of(
                                CalibrationCode.NOT_CONVERGED,
                                "the estimate did not settle; record a longer motion with more rotation")));
    }

    /** The error of an IMU whose bias contradicts its prior, where a tilt of gravity would explain the logs as well. */
    public static Optional<Finding> ofBias(RigEdge edge, ImuEstimate imu) {
        double bias = imu.accelBias().norm();
        return edge.excitation().biasUnobservable()
                        && new Significance(
                                        Algebra.largest(imu.accelBias()),
                                        Regression.ACCEL_BIAS_SIGMA,
                                        Integer.MAX_VALUE)
                                .exceeds(0, 3)
                ? Optional.of(Finding.of(
                                CalibrationCode.IMPLAUSIBLE_BIAS,
                                "the accelerometer's bias comes out as " + FindingText.fixed(bias, 1)
                                        + " m/s^2, and the motion cannot tell it from a tilt of gravity; tilt the body more")
                        .with("bias", bias))
                : Optional.empty();
    }
}
