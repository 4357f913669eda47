package org.sgal.calibration.internal.signal;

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
public record Speeds(double start, double step, double window, double[] values) {
    /** With {@code stills}, a window may span gaps as long as both its ends are known. */
    public static Speeds angular(Track track, double window, double step, boolean stations) {
        return of(track, window, step, stations, motion -> motion.rotation().angle());
    }

    public static Speeds linear(Track track, double window, double step, boolean stations) {
        return of(track, window, step, stations, motion -> motion.position().norm());
    }

    private static Speeds of(Track track, double window, double step, boolean stations, ToDoubleFunction<SGal3> size) {
        SampleTimes times = track.times();
        double start = times.at(times.mainStart());
        double[] values = new double[(int) Math.max(0, (track.times().mainSeconds() - window) / step)];
        Arrays.setAll(values, k -> {
            double from = start + k * step, to = from + window;
            return (stations ? times.covers(from, from) && times.covers(to, to) : times.covers(from, to))
                    ? size.applyAsDouble(track.at(from).between(track.at(to))) / window
                    : Double.NaN;
        });
        return new Speeds(start + window / 2, step, window, values);
    }

    public double end() {
        return start + step * values.length;
    }

    /** The values between two times. */
    public Speeds part(double from, double to) {
        int first = index(from);
        return new Speeds(start + first * step, step, window, Arrays.copyOfRange(values, first, index(to)));
    }

    private int index(double time) {
        return (int) Math.max(0, Math.min(values.length, (time - start) / step));
    }

    public double[] known() {
        return Arrays.stream(values).filter(Double::isFinite).toArray();
    }

    /** The time that it covers, without the gaps. */
    public double seconds() {
        return known().length * step;
    }
}
