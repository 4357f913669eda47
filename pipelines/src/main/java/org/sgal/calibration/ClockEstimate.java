package org.sgal.calibration;

import java.util.List;

/**
 * How a sensor's clock runs against the reference's. Stamps are the sensor's, in seconds.
 *
 * @param offsetAt the stamp at which {@link Calibration#timeOffset()} holds: the middle of the overlap, or of its
 *     longest part between steps
 * @param drift how the offset grows, in seconds per second; 0 if the logs show none
 * @param driftSigma its sigma, also where the drift is given as 0; 0 if the offset was held
 * @param steps in order of time
 * @param localOffsets the offset that each segment of the logs gives by itself, against its stamp
 */
public record ClockEstimate(
        double offsetAt, double drift, double driftSigma, List<Step> steps, List<Evidence.Point> localOffsets) {
    /**
     * A jump of one of the two clocks.
     *
     * @param at the stamp
     * @param size the seconds by which the offset changes there
     */
    public record Step(double at, double size) {}

    /** Copies the lists. */
    public ClockEstimate {
        steps = List.copyOf(steps);
        localOffsets = List.copyOf(localOffsets);
    }

    /** The seconds to add to {@link Calibration#timeOffset()} at this stamp. */
    public double changeAt(double stamp) {
        double change = drift * (stamp - offsetAt);
        for (Step step : steps) {
            change += ((stamp > step.at ? 1 : 0) - (offsetAt > step.at ? 1 : 0)) * step.size;
        }
        return change;
    }
}
