package org.sgal.cli.calibrate.result;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sgal.io.SensorLog;

/** The seconds from each sample of a log to the next. */
public final class SampleIntervals {
    private final double[] seconds;

    private SampleIntervals(double[] seconds) {
        this.seconds = seconds;
    }

    public static SampleIntervals of(SensorLog log) {
        return new SampleIntervals(IntStream.range(1, log.size())
                .mapToDouble(k -> (log.stampNanos(k) - log.stampNanos(k - 1)) / 1e9)
                .toArray());
    }

    /** The interval that follows this sample. */
    public double after(int sample) {
        return seconds[sample];
    }

    /** NaN for a log of one sample. */
    public double median() {
        return ResidualStatistics.median(seconds);
    }

    public double longest() {
        return Arrays.stream(seconds).max().orElse(Double.NaN);
    }
}
