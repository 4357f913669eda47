package org.sgal.benchmarks.studies;

import java.util.List;
import java.util.Locale;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibration.Status;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.SimulatedLog;

/** Gathers the errors of calibrations against their truth, and how often the 95 % intervals hold it. */
public final class CalibrationErrors {
    public static final String HEADER =
            "Converged | RMS offset (ms) | RMS translation (mm) | RMS rotation (deg) | Within 1.96 sigma: all | offset | translation | rotation | drift, scale";

    /** A hidden direction has a sigma of 1 m or 1 rad, and would count as covered without having been estimated. */
    static final double HIDDEN_SIGMA = 0.3;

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
        long at = result.hasEstimate() ? Math.round(result.clock().offsetAt() * 1e9) : 0;
        add(
                result,
                sensor.timeOffsetAt(at) - reference.timeOffsetAt(at),
                reference.mounting().between(sensor.mounting()));
        if (result.status() != Status.CONVERGED) return;
        if (drift != 0)
            count(others, result.clock().drift() - drift, result.clock().driftSigma());
        if (scale != 1) count(others, result.scale() - scale, result.scaleSigma());
    }

    /** Counts one result against the true offset and mounting. */
    public void add(Calibration result, double trueOffset, SGal3 truth) {
        runs++;
        if (result.status() != Status.CONVERGED) return;
        converged++;
        count(offset, result.timeOffset() - trueOffset, result.timeOffsetSigma());
        count(result.mounting(), truth, result.translationSigma(), result.rotationSigma());
    }

    /** Counts the result of a tool that gives neither a status nor sigmas. */
    public void add(double foundOffset, SGal3 found, double trueOffset, SGal3 truth) {
        runs++;
        converged++;
        count(offset, foundOffset - trueOffset, 0);
        count(found, truth, Vector3.ZERO, Vector3.ZERO);
    }

    private void count(SGal3 found, SGal3 truth, Vector3 translationSigma, Vector3 rotationSigma) {
        Vector3 moved = found.position().minus(truth.position());
        Vector3 turned = found.compose(truth.inverse()).rotation().log();
        for (int axis = 0; axis < 3; axis++) {
            count(translation, moved.get(axis), translationSigma.get(axis));
            count(rotation, turned.get(axis), rotationSigma.get(axis));
        }
    }

    private void count(Tally part, double error, double sigma) {
        if (sigma >= HIDDEN_SIGMA) return;
        for (Tally tally : List.of(part, all)) {
            tally.numbers++;
            tally.covered += Math.abs(error) <= 1.96 * sigma ? 1 : 0;
            tally.squares += error * error;
        }
    }

    /** The first cells under {@link #HEADER}, which need no sigmas. */
    public String errors() {
        return String.join(
                " | ",
                converged + " of " + runs,
                offset.rms(1e3, converged),
                translation.rms(1e3, converged),
                rotation.rms(180 / Math.PI, converged));
    }

    /** The cells under {@link #HEADER}. */
    @Override
    public String toString() {
        return String.join(
                " | ", errors(), all.share(), offset.share(), translation.share(), rotation.share(), others.share());
    }
}
