package org.sgal.calibration.internal;

import org.sgal.io.ImuLog;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/** An IMU's samples as rates that change linearly from one stamp to the next, so that they lag by nothing. */
record Inertial(ImuLog log, Timeline times) {
    /** Receives the mean rates of one step. */
    interface Steps {
        void add(double seconds, Vector3 angularRate, Vector3 acceleration);
    }

    /** Visits the steps between two times, cut to fit. */
    void walk(double from, double to, Steps steps) {
        for (int k = times.interval(from); k + 1 < times.size() && times.at(k) < to; k++) {
            double start = Math.max(from, times.at(k)), end = Math.min(to, times.at(k + 1));
            if (end > start) {
                double s = ((start + end) / 2 - times.at(k)) / (times.at(k + 1) - times.at(k));
                steps.add(
                        end - start,
                        log.angularRate(k)
                                .times(1 - s)
                                .plus(log.angularRate(k + 1).times(s)),
                        log.acceleration(k)
                                .times(1 - s)
                                .plus(log.acceleration(k + 1).times(s)));
            }
        }
    }

    /** The running product of all steps, so that the increment over any span is one {@code between}. */
    Track integrate(Vector3 gyroBias) {
        SGal3[] frames = new SGal3[times.size()];
        frames[0] = SGal3.IDENTITY;
        for (int k = 1; k < frames.length; k++) {
            Vector3 rate = log.angularRate(k - 1).plus(log.angularRate(k)).times(0.5);
            Vector3 force = log.acceleration(k - 1).plus(log.acceleration(k)).times(0.5);
            double seconds = times.joined(k - 1, k) ? times.at(k) - times.at(k - 1) : 0;
            frames[k] = frames[k - 1].plus(SGal3Tangent.of(Vector3.ZERO, force, rate.minus(gyroBias), 1)
                    .times(seconds));
        }
        return new Track(times, frames, 0);
    }
}
