package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.lie.Vector3;

/** Warnings about one log by itself. */
final class LogChecks {
    /** Consumer gyroscopes end at 2000°/s, and few rigs come near a third of it. */
    private static final double IMPLAUSIBLE_RATE = 12;

    private LogChecks() {}

    static List<String> of(SensorLog log, boolean isReference) {
        List<String> warnings = new ArrayList<>();
        Timeline times = Track.timeline(log, log.stampNanos(0));
        if (times.gaps() > 0) {
            warnings.add(Words.log(isReference) + " has " + times.gaps() + (times.gaps() == 1 ? " gap, " : " gaps, ")
                    + Words.fixed(times.gapSeconds(), 1) + " s in all; nothing is interpolated across a gap");
        }
        if (log instanceof ImuLog imu) {
            double force = length(imu, imu::acceleration, 0.5), rate = length(imu, imu::angularRate, 0.9);
            if (force < 5 || force > 200) {
                warnings.add("the accelerometer usually reads " + Words.fixed(force, 2)
                        + ", where gravity gives 9.8; it must be in m/s² and include gravity");
            }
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
