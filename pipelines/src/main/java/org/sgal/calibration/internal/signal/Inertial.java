package org.sgal.calibration.internal.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/**
 * An IMU's samples as rates that change linearly from one stamp to the next, so that they lag by nothing.
 *
 * @param gyroScale the factors by which the logged angular rates are multiplied
 * @param accelScale the same for the specific forces, which are zero for a gyroscope alone
 * @param accelDelay the seconds by which the logged forces lag the logged rates
 */
public record Inertial(
        SampleTimes times,
        IntFunction<Vector3> rates,
        IntFunction<Vector3> forces,
        Vector3 gyroScale,
        Vector3 accelScale,
        double accelDelay) {
    public static final Vector3 UNIT_SCALE = Vector3.of(1, 1, 1);

    /** Means over this time are free of most vibration, and still too fast for the body's motion. */
    private static final double NOISE_SECONDS = 0.025;

    /** Fractions of the largest reading: what counts as that reading, and what as near it. */
    private static final double AT_RANGE = 1e-4, NEAR_RANGE = 0.05;

    private static final int[] FOURTH_DIFFERENCE = {1, -4, 6, -4, 1};

    /** The biases of the gyroscope and the accelerometer. */
    public record Biases(Vector3 gyro, Vector3 accel) {
        public static final Biases NONE = new Biases(Vector3.ZERO, Vector3.ZERO);
    }

    /** Receives the mean rates of one step. */
    public interface Steps {
        void add(double seconds, Vector3 angularRate, Vector3 acceleration);
    }

    public static Inertial of(SensorLog log, SampleTimes times) {
        return log instanceof ImuLog imu
                ? new Inertial(times, imu::angularRate, imu::acceleration, UNIT_SCALE, UNIT_SCALE, 0)
                : new Inertial(times, ((GyroscopeLog) log)::angularRate, k -> Vector3.ZERO, UNIT_SCALE, UNIT_SCALE, 0);
    }

    /** With its scale factors multiplied by these. */
    public Inertial times(Vector3 gyro, Vector3 accel) {
        return new Inertial(
                times, rates, forces, Algebra.scaled(gyroScale, gyro), Algebra.scaled(accelScale, accel), accelDelay);
    }

    /** With its forces advanced by so many more seconds. */
    public Inertial withAccelDelay(double seconds) {
        return new Inertial(times, rates, forces, gyroScale, accelScale, accelDelay + seconds);
    }

    public Vector3 rate(int sample) {
        return Algebra.scaled(rates.apply(sample), gyroScale);
    }

    public Vector3 force(int sample) {
        double time = times.at(sample) + accelDelay;
        return Algebra.scaled(
                accelDelay != 0 && times.covers(time, time)
                        ? between(forces, times.interval(time), time)
                        : forces.apply(sample),
                accelScale);
    }

    /** The reading {@code [0 a ω 1]} at a time. */
    public SGal3Tangent at(double time) {
        int k = times.interval(time);
        return SGal3Tangent.of(Vector3.ZERO, between(this::force, k, time), between(this::rate, k, time), 1);
    }

    /** Visits the steps between two times, cut to fit. */
    public void walk(double from, double to, Steps steps) {
        for (int k = times.interval(from); k + 1 < times.size() && times.at(k) < to; k++) {
            double start = Math.max(from, times.at(k)), end = Math.min(to, times.at(k + 1)), middle = (start + end) / 2;
            if (end > start) {
                steps.add(end - start, between(this::rate, k, middle), between(this::force, k, middle));
            }
        }
    }

    /** The running product of all steps, so that the increment over any span is one {@code between}. */
    public Track integrate(Biases biases) {
        SGal3[] frames = new SGal3[times.size()];
        frames[0] = SGal3.IDENTITY;
        for (int k = 1; k < frames.length; k++) {
            Vector3 rate = rate(k - 1).plus(rate(k)).times(0.5),
                    force = force(k - 1).plus(force(k)).times(0.5);
            double seconds = times.joined(k - 1, k) ? times.at(k) - times.at(k - 1) : 0;
            frames[k] = frames[k - 1].plus(
                    SGal3Tangent.of(Vector3.ZERO, force.minus(biases.accel), rate.minus(biases.gyro), 1)
                            .times(seconds));
        }
        return new Track(times, frames, 0);
    }

    /** The length that this fraction of the readings stays below. */
    public double length(IntFunction<Vector3> readings, double fraction) {
        return Robust.quantile(
                IntStream.range(0, times.size())
                        .mapToDouble(k -> readings.apply(k).norm())
                        .toArray(),
                fraction);
    }

    /** The samples at which some axis is at the end of its range. Such readings pile up at their largest size, while others thin out towards it. */
    public BitSet saturated(IntFunction<Vector3> readings) {
        double[] sizes = new double[times.size()];
        Arrays.setAll(sizes, k -> Algebra.largest(readings.apply(k)));
        double range = Arrays.stream(sizes).max().orElse(0);
        BitSet clipped = new BitSet();
        int near = 0;
        for (int k = 0; k < sizes.length; k++) {
            if (sizes[k] >= (1 - AT_RANGE) * range) clipped.set(k);
            else if (sizes[k] >= (1 - NEAR_RANGE) * range) near++;
        }
        return near > 0 && clipped.cardinality() > Math.max(Signal.MIN_SAMPLES, near) ? clipped : new BitSet();
    }

    /** The squared noise density of the readings, from fourth differences of short means. */
    public double whiteVariance(IntFunction<Vector3> readings) {
        int block = (int) Math.max(1, Math.round(NOISE_SECONDS / times.spacing())),
                span = FOURTH_DIFFERENCE.length * block;
        double[] lengths = new double[times.size() / span];
        for (int n = 0; n < lengths.length; n++) {
            Vector3 sum = Vector3.ZERO;
            for (int k = 0; k < span; k++) {
                sum = sum.plus(readings.apply(n * span + k).times(FOURTH_DIFFERENCE[k / block]));
            }
            lengths[n] = sum.norm();
        }
        double squares = Arrays.stream(FOURTH_DIFFERENCE).map(c -> c * c).sum();
        return lengths.length == 0
                ? Double.POSITIVE_INFINITY
                : Math.pow(Robust.quantile(lengths, 0.5) / Robust.MEDIAN_LENGTH, 2) / squares / block * times.spacing();
    }

    private Vector3 between(IntFunction<Vector3> readings, int k, double time) {
        double s = (time - times.at(k)) / (times.at(k + 1) - times.at(k));
        return readings.apply(k).times(1 - s).plus(readings.apply(k + 1).times(s));
    }

    /** The variance on one axis of the readings' means over so many seconds. */
    public double slowVariance(IntFunction<Vector3> readings, double seconds) {
        int block = (int) Math.max(1, Math.round(seconds / times.spacing())), count = Math.max(1, times.size() / block);
        Vector3 total = Vector3.ZERO;
        double squares = 0;
        for (int n = 0; n < count; n++) {
            Vector3 mean = IntStream.range(n * block, Math.min(times.size(), (n + 1) * block))
                    .mapToObj(readings)
                    .reduce(Vector3.ZERO, Vector3::plus)
                    .times(1.0 / block);
            total = total.plus(mean);
            squares += mean.dot(mean);
        }
        return Math.max(0, squares - total.dot(total) / count) / (3 * count);
    }
}
