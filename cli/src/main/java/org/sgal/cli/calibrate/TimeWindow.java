package org.sgal.cli.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.calibration.Calibration;
import org.sgal.cli.calibrate.result.SampleIntervals;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.io.SensorLog;
import picocli.CommandLine.Option;

/** The flags that select a part of the logs, in seconds from the reference's first sample. */
public final class TimeWindow {
    @Option(
            names = "--from",
            paramLabel = "SECONDS",
            description = "Use only the data from this time on, counted from the start of the reference.")
    private double from;

    @Option(
            names = "--to",
            paramLabel = "SECONDS",
            description = "Use only the data up to this time, counted from the start of the reference.")
    private double to = Double.POSITIVE_INFINITY;

    /** Refuses a window that is empty whatever the logs are. */
    public void check() {
        if (!(from >= 0) || Double.isInfinite(from)) {
            throw new UsageException(
                    "--from must be 0 or more seconds from the start of the reference, not " + seconds(from));
        }
        if (!(to > from)) {
            throw new UsageException("--to must be later than " + seconds(from) + " s, where the data starts, not "
                    + seconds(to) + "; both --from and --to count from the start of the reference");
        }
    }

    /** The logs with the first, the reference, cut to the window. The others' clocks are still unknown. */
    public List<SensorLog> cutReference(List<SensorLog> logs) {
        if (isWhole()) return logs;
        SensorLog reference = logs.getFirst();
        long start = reference.stampNanos(0), length = reference.stampNanos(reference.size() - 1) - start;
        long first = Math.round(from * 1e9), last = Math.min(Math.round(to * 1e9), length);
        SensorLog part = first > last ? null : reference.slice(start + first, start + last);
        if (part == null || part.size() == 0) {
            throw new UsageException("--from and --to select no sample of the reference, which lasts "
                    + seconds(length / 1e9) + " s; give seconds from its first sample, not stamps");
        }
        List<SensorLog> cut = new ArrayList<>(logs);
        cut.set(0, part);
        return cut;
    }

    /**
     * The logs with each sensor cut to the window too, by the clock that a calibration of them found. A sensor whose
     * offset is unknown or ambiguous stays whole, since a cut would hide the other offsets that fit.
     *
     * @param logs the result of {@link #cutReference}
     */
    public List<SensorLog> cutSensors(List<SensorLog> logs, List<Calibration> results) {
        if (isWhole()) return logs;
        List<SensorLog> cut = new ArrayList<>(logs);
        for (int k = 0; k < results.size(); k++) {
            Calibration result = results.get(k);
            if (result.hasEstimate() && result.rivalOffsets().isEmpty()) {
                cut.set(k + 1, during(logs.getFirst(), logs.get(k + 1), result));
            }
        }
        return cut;
    }

    private static SensorLog during(SensorLog reference, SensorLog sensor, Calibration result) {
        // The two stamps of a robot arm's station may differ by less than half the spacing.
        double margin = SampleIntervals.of(sensor).median() / 2;
        double start = reference.stampNanos(0) / 1e9 - margin,
                end = reference.stampNanos(reference.size() - 1) / 1e9 + margin;
        long[] inside = IntStream.range(0, sensor.size())
                .mapToLong(sensor::stampNanos)
                .filter(nanos -> {
                    double stamp = nanos / 1e9,
                            time = stamp + result.timeOffset() + result.clock().changeAt(stamp);
                    return time >= start && time <= end;
                })
                .toArray();
        return inside.length == 0 || inside.length == sensor.size()
                ? sensor
                : sensor.slice(inside[0], inside[inside.length - 1]);
    }

    private boolean isWhole() {
        return from == 0 && to == Double.POSITIVE_INFINITY;
    }

    private static String seconds(double value) {
        return Text.significant(value, 6);
    }
}
