package org.sgal.calibration.internal.diagnosis;

import java.util.List;
import java.util.Optional;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.internal.coarse.ClosedForm;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.coarse.Match;
import org.sgal.calibration.internal.coarse.Misfit;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.Regression;
import org.sgal.calibration.internal.coarse.RelativeMotion;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;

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
     * @param lacksExtrinsics whether no direction of the extrinsics is well known
     */
    public static Optional<Finding> of(
            Joint joint, Signal log, Estimate solved, boolean settled, double offsetSigma, boolean lacksExtrinsics) {
        Pair pair = joint.pair();
        List<RelativeMotion> motions = pair.windows(solved.offset(), pair.seconds(), Regression.MOTIONS);
        if (offsetSigma > MAX_OFFSET_SIGMA || (offsetSigma == 0 && lacksExtrinsics) || motions.isEmpty()) {
            return Optional.of(Finding.of(
                            CalibrationCode.UNINFORMATIVE,
                            "the logs determine too little: "
                                    + (offsetSigma > 0
                                            ? "the offset has a sigma of " + Phrases.fixed(offsetSigma, 1) + " s"
                                            : "no direction of the extrinsics is well known")
                                    + "; record faster turns about all axes")
                    .with("offset_sigma", offsetSigma));
        }
        Estimate x = ClosedForm.withBiases(pair, motions, solved);
        Match match = new Match(joint.link().match().peak(), x, Misfit.of(pair, motions, x));
        return ClockChecks.ofVariation(joint.link(), log)
                .or(() -> match.isPoor(pair)
                        ? Optional.of(Verdict.poorFit(match, List.of()).getFirst())
                        : Optional.empty())
                .or(() -> settled
                        ? Optional.empty()
                        : Optional.of(Finding.of(
                                CalibrationCode.NOT_CONVERGED,
                                "the estimate did not settle; record a longer motion with more rotation")));
    }

    /** The error of an IMU whose bias contradicts its prior, where a tilt of gravity would explain the logs as well. */
    public static Optional<Finding> ofBias(Joint joint, ImuEstimate imu) {
        double bias = imu.accelBias().norm();
        return joint.excitation().biasHidden()
                        && new Significance(
                                        Algebra.largest(imu.accelBias()),
                                        Regression.ACCEL_BIAS_SIGMA,
                                        Integer.MAX_VALUE)
                                .exceeds(0, 3)
                ? Optional.of(Finding.of(
                                CalibrationCode.IMPLAUSIBLE_BIAS,
                                "the accelerometer's bias comes out as " + Phrases.fixed(bias, 1)
                                        + " m/s^2, and the motion cannot tell it from a tilt of gravity; tilt the body more")
                        .with("bias", bias))
                : Optional.empty();
    }
}
