package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.Vector3;

/**
 * Two logs of one rigid body.
 *
 * @param body the log that is evaluated at the sensor's times
 * @param sensor the log whose poses are the measurements
 * @param imu the samples behind the body's track, if it is an IMU
 * @param removedBias what was subtracted from the IMU's angular rates to make the track
 * @param scaled whether the ratio of the two units of length is unknown
 * @param bodyJitter the noise of the body's single poses; none for an IMU
 * @param sensorJitter the same for the sensor, in its own unit of length
 */
record Pair(
        Track body,
        Track sensor,
        @Nullable Inertial imu,
        Vector3 removedBias,
        boolean scaled,
        PoseError bodyJitter,
        PoseError sensorJitter) {
    static final int LEAST_SAMPLES = 10;

    /** Long enough to rise above the noise, and short enough to escape drift. */
    static final double WINDOW_SECONDS = 0.5;

    static Pair of(Track body, Track sensor, @Nullable Inertial imu, boolean scaled) {
        PoseError bodyJitter = imu == null ? body.jitter() : PoseError.LEAST;
        return new Pair(body, sensor, imu, Vector3.ZERO, scaled, bodyJitter, sensor.jitter());
    }

    boolean inertial() {
        return imu != null;
    }

    /** The noise of the noisier log, in the body's unit of length. */
    PoseError jitter(Estimate x) {
        return bodyJitter.max(new PoseError(sensorJitter.rotation(), sensorJitter.translation() * x.scale()));
    }

    Pair withScale() {
        return new Pair(body, sensor, imu, removedBias, true, bodyJitter, sensorJitter);
    }

    Pair withoutBias(Vector3 gyroBias) {
        return imu == null
                ? this
                : new Pair(imu.integrate(gyroBias), sensor, imu, gyroBias, scaled, bodyJitter, sensorJitter);
    }

    /** The sensor's sample nearest to so many seconds from this one, but not this one. It may not exist. */
    int neighbour(int sample, double seconds) {
        Timeline times = sensor.times();
        double beyond = times.at(sample) + seconds + times.spacing() / 2;
        int nearest = beyond < times.start()
                ? -1
                : beyond > times.end() + times.spacing() ? times.size() : times.interval(beyond);
        return seconds > 0 ? Math.max(nearest, sample + 1) : Math.min(nearest, sample - 1);
    }

    /** Whether both logs run without a gap from one of the sensor's samples to another. */
    boolean spans(int first, int last, double offset) {
        Timeline times = sensor.times();
        return times.joined(first, last) && body.times().covers(times.at(first) + offset, times.at(last) + offset);
    }

    /** The window of this length at one of the sensor's samples. */
    Window window(int sample, double offset, double seconds) {
        return Window.of(this, offset, first(sample, seconds), sample, neighbour(sample, seconds));
    }

    boolean hasWindow(int sample, double offset, double seconds) {
        return spans(first(sample, seconds), neighbour(sample, seconds), offset);
    }

    private int first(int sample, double seconds) {
        return inertial() ? neighbour(sample, -seconds) : sample;
    }

    /** At most so many windows of this length, spread over all the time that the logs share. */
    List<Window> windows(double offset, double seconds, int most) {
        int[] starts = IntStream.range(0, sensor.times().size())
                .filter(k -> hasWindow(k, offset, seconds))
                .toArray();
        List<Window> windows = new ArrayList<>();
        int count = Math.min(most, starts.length);
        for (long n = 0; n < count; n++) {
            windows.add(window(starts[(int) (n * starts.length / count)], offset, seconds));
        }
        return windows;
    }
}
