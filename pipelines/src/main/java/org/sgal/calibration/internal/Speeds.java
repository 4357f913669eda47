package org.sgal.calibration.internal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.sgal.lie.SGal3;

/**
 * A log's speed on an even grid of times. It does not depend on how the sensor is turned.
 *
 * @param start the time of the first value
 * @param step the time between values
 * @param window the time over which each value is a mean
 * @param values NaN in a gap
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nothing changes the array.
record Speeds(double start, double step, double window, double[] values) {
    static Speeds angular(Track track, double window, double step) {
        return of(track, window, step, motion -> motion.rotation().angle());
    }

    static Speeds linear(Track track, double window, double step) {
        return of(track, window, step, motion -> motion.position().norm());
    }

    private static Speeds of(Track track, double window, double step, ToDoubleFunction<SGal3> size) {
        double start = track.times().at(track.times().mainStart());
        double[] values = new double[(int) Math.max(0, (track.times().mainSeconds() - window) / step)];
        Arrays.setAll(values, k -> {
            double from = start + k * step, to = from + window;
            return track.times().covers(from, to)
                    ? size.applyAsDouble(track.at(from).between(track.at(to))) / window
                    : Double.NaN;
        });
        return new Speeds(start + window / 2, step, window, values);
    }

    double end() {
        return start + step * values.length;
    }

    double[] known() {
        return Arrays.stream(values).filter(Double::isFinite).toArray();
    }

    /** The time that it covers, without the gaps. */
    double seconds() {
        return known().length * step;
    }
}
