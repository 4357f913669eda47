package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.Calibration.Status;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.Vector3;

/** Warnings about one log by itself. */
final class LogChecks {
    /** Consumer gyroscopes end at 2000°/s, and few rigs come near a third of it. */
    private static final double IMPLAUSIBLE_RATE = 12;

    private static final double ABSURD_READING = 1e6, ABSURD_POSITION = 1e12;

    /** An accelerometer that usually reads outside these is in g or in thousandths of it. */
    private static final double LEAST_FORCE = 3, MOST_FORCE = 300;

    private LogChecks() {}

    /** Why nothing can be made of the log, if that is so. */
    static Optional<Verdict> refusal(SensorLog log, boolean isReference) {
        if (log.size() < Pair.LEAST_SAMPLES) {
            return Optional.of(Verdict.withoutEstimate(
                    Status.NO_MOTION,
                    Words.log(isReference) + " has fewer than " + Pair.LEAST_SAMPLES + " samples; record for longer"));
        }
        for (int k = 0; k < log.size(); k++) {
            boolean absurd = log instanceof ImuLog imu
                    ? imu.angularRate(k).norm() + imu.acceleration(k).norm() > ABSURD_READING
                    : ((Trajectory) log).pose(k).position().norm() > ABSURD_POSITION;
            if (absurd) {
                return Optional.of(Verdict.withoutEstimate(
                        Status.NO_MATCH,
                        "sample " + (k + 1) + " of " + Words.log(isReference) + " holds a number too large to be a"
                                + " measurement; delete the row, or name the columns with --columns"));
            }
        }
        double force = log instanceof ImuLog imu ? length(imu, imu::acceleration, 0.5) : LEAST_FORCE;
        if (force < LEAST_FORCE || force > MOST_FORCE) {
            return Optional.of(Verdict.withoutEstimate(
                    Status.NO_MATCH,
                    "the accelerometer usually reads " + Words.fixed(force, 2)
                            + ", where gravity gives 9.8; it must be in m/s^2 and include gravity"));
        }
        return Optional.empty();
    }

    static List<String> of(SensorLog log, boolean isReference) {
        List<String> warnings = new ArrayList<>();
        Timeline times = Track.timeline(log, log.stampNanos(0));
        if (times.gaps() > 0) {
            warnings.add(Words.log(isReference) + " has " + Words.count(times.gaps(), "gap") + ", "
                    + Words.fixed(times.gapSeconds(), 1) + " s in all; nothing is interpolated across a gap");
        }
        if (log instanceof ImuLog imu) {
            double rate = length(imu, imu::angularRate, 0.9);
            if (rate > IMPLAUSIBLE_RATE) {
                warnings.add("the gyroscope often reads " + Words.fixed(rate, 0)
                        + " or more; check that it is in rad/s, not in degrees");
            }
        }
        return warnings;
    }

    private static double length(ImuLog log, IntFunction<Vector3> vector, double share) {
        return Robust.quantile(
                IntStream.range(0, log.size())
                        .mapToDouble(k -> vector.apply(k).norm())
                        .toArray(),
                share);
    }
}
