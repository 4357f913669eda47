package org.sgal.benchmarks.studies;

import java.util.List;
import java.util.Locale;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibration.Status;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedLog;

/** Gathers the errors of calibrations against their truth, and how often the 95 % intervals hold it. */
final class CalibrationErrors {
    static final String HEADER =
            "Converged | RMS offset (ms) | RMS translation (mm) | RMS rotation (deg) | Within 1.96 sigma: all | offset | translation | rotation | drift, scale";

    /** A hidden direction has a sigma of 1 m or 1 rad, and would count as covered without having been estimated. */
    private static final double HIDDEN_SIGMA = 0.3;

    private final Tally offset = new Tally(), translation = new Tally(), rotation = new Tally(), others = new Tally();
    private final Tally all = new Tally();
    private int runs, converged;

    private static final class Tally {
        int numbers, covered;
        double squares;

        String share() {
            return numbers == 0 ? "" : String.format(Locale.ROOT, "%.1f %%", 100.0 * covered / numbers);
        }

        String rms(double unit, int runs) {
            return numbers == 0 ? "hidden" : String.format(Locale.ROOT, "%.3f", unit * Math.sqrt(squares / runs));
        }
    }

    /**
     * Counts one result. Only one that converged adds to the errors.
     *
     * @param drift the true drift of the offset
     * @param scale the true scale
     */
    void add(Calibration result, SimulatedLog reference, SimulatedLog sensor, double drift, double scale) {
        runs++;
        if (result.status() != Status.CONVERGED) return;
        converged++;
        long at = Math.round(result.clock().offsetAt() * 1e9);
        SGal3 truth = reference.mounting().between(sensor.mounting());
        count(
                offset,
                result.timeOffset() - sensor.timeOffsetAt(at) + reference.timeOffsetAt(at),
                result.timeOffsetSigma());
        Vector3 moved = result.mounting().position().minus(truth.position());
        Vector3 turned = result.mounting().compose(truth.inverse()).rotation().log();
        for (int axis = 0; axis < 3; axis++) {
            count(translation, moved.get(axis), result.translationSigma().get(axis));
            count(rotation, turned.get(axis), result.rotationSigma().get(axis));
        }
        if (drift != 0)
            count(others, result.clock().drift() - drift, result.clock().driftSigma());
        if (scale != 1) count(others, result.scale() - scale, result.scaleSigma());
    }

    private void count(Tally part, double error, double sigma) {
        if (sigma >= HIDDEN_SIGMA) return;
        for (Tally tally : List.of(part, all)) {
            tally.numbers++;
            tally.covered += Math.abs(error) <= 1.96 * sigma ? 1 : 0;
            tally.squares += error * error;
        }
    }

    /** The cells under {@link #HEADER}. */
    @Override
    public String toString() {
        return String.join(
                " | ",
                converged + " of " + runs,
                offset.rms(1e3, converged),
                translation.rms(1e3, converged),
                rotation.rms(180 / Math.PI, converged),
                all.share(),
                offset.share(),
                translation.share(),
                rotation.share(),
                others.share());
    }
}
