package org.sgal.simulation;

import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;

/** A log with the truth that a calibration should find, and the faults of real sensors to add to it. Immutable. */
public final class SimulatedLog {
    private final SensorLog log;
    private final SGal3 mounting;
    /** For each sample, the body's clock less its stamp. */
    private final long[] offsetsNanos;

    private SimulatedLog(SensorLog log, SGal3 mounting, long[] offsetsNanos) {
        this.log = log;
        this.mounting = mounting;
        this.offsetsNanos = offsetsNanos;
    }

    /**
     * A log whose clock runs evenly.
     *
     * @param timeOffset the seconds in {@code t_body = t_sensor + offset}
     */
    public static SimulatedLog of(SensorLog log, SGal3 mounting, double timeOffset) {
        Ranges.within("the number of samples", log.size(), 1, Integer.MAX_VALUE);
        long[] offsets = new long[log.size()];
        Arrays.fill(offsets, Math.round(1e9 * Ranges.within("the clock offset", timeOffset, -4e9, 4e9)));
        return new SimulatedLog(log, mounting, offsets);
    }

    /** What the sensor recorded. */
    public SensorLog log() {
        return log;
    }

    /** The sensor's pose on the body. */
    public SGal3 mounting() {
        return mounting;
    }

    /** The seconds in {@code t_body = t_sensor + offset}, for the last sample up to this stamp, or else the first. */
    public double timeOffsetAt(long stampNanos) {
        int found = Arrays.binarySearch(stamps(), stampNanos);
        return offsetsNanos[found >= 0 ? found : Math.max(0, -found - 2)] / 1e9;
    }

    /** A copy with an offset that grows by so many seconds per second. It stays as it is at the log's middle. */
    public SimulatedLog withClockDrift(double drift) {
        Ranges.within("the clock drift", drift, -0.01, 0.01);
        long middle = log.stampNanos(0) + (log.stampNanos(log.size() - 1) - log.stampNanos(0)) / 2;
        return withOffsetsGrown(stamp -> Math.round((stamp - middle) * drift / (1 + drift)));
    }

    /**
     * A copy with an offset that grows by {@code size} seconds, so many seconds after the first stamp. A positive
     * size sets the clock back, and the samples that would repeat its times are not recorded.
     */
    public SimulatedLog withClockStep(double seconds, double size) {
        long first = log.stampNanos(0);
        double length = (log.stampNanos(log.size() - 1) - first) / 1e9;
        Ranges.within("the second of the clock's step", seconds, 0.001, length);
        long nanos = Math.round(1e9 * Ranges.within("the clock's step", size, -1e6, length - seconds));
        return withOffsetsGrown(stamp -> stamp - first >= seconds * 1e9 ? nanos : 0);
    }

    /** A copy with positions in a unit of so many metres. Other logs, and satellite fixes, stay as they are. */
    public SimulatedLog withScale(double metresPerUnit) {
        double factor = 1 / Ranges.within("the scale", metresPerUnit, 1e-6, 1e6);
        return new SimulatedLog(new LogCopy(log).positionsTimes(factor).at(stamps()), mounting, offsetsNanos);
    }

    /** A copy with a gyroscope and an accelerometer that read so many times too much. Other logs stay as they are. */
    public SimulatedLog withImuScale(double gyroscope, double accelerometer) {
        LogCopy copy = new LogCopy(log)
                .readingsTimes(
                        Ranges.within("the gyroscope's scale", gyroscope, -1e3, 1e3),
                        Ranges.within("the accelerometer's scale", accelerometer, -1e3, 1e3));
        return new SimulatedLog(copy.at(stamps()), mounting, offsetsNanos);
    }

    private SimulatedLog withOffsetsGrown(LongUnaryOperator growthAtStamp) {
        long[] kept = new long[log.size()];
        long[] stamps = new long[log.size()], offsets = new long[log.size()];
        int count = 0;
        for (int k = 0; k < log.size(); k++) {
            long growth = growthAtStamp.applyAsLong(log.stampNanos(k));
            stamps[count] = log.stampNanos(k) - growth;
            offsets[count] = offsetsNanos[k] + growth;
            kept[count] = log.stampNanos(k);
            if (count == 0 || stamps[count] > stamps[count - 1]) count++;
        }
        SensorLog copy = new LogCopy(log.interpolate(Arrays.copyOf(kept, count))).at(Arrays.copyOf(stamps, count));
        return new SimulatedLog(copy, mounting, Arrays.copyOf(offsets, count));
    }

    private long[] stamps() {
        return IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray();
    }
}
