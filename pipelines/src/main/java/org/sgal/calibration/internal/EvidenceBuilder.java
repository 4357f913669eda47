package org.sgal.calibration.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.Evidence.Point;
import org.sgal.calibration.internal.checks.PairMatch;
import org.sgal.calibration.internal.pairwise.Correlation;
import org.sgal.calibration.internal.pairwise.OffsetSearch;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Speeds;

/** Gathers the {@link Evidence}, on the clock of the log that a sensor was matched to. */
final class EvidenceBuilder {
    static final Evidence NONE = new Evidence(List.of(), List.of(), 0, List.of(), List.of(), List.of());

    private EvidenceBuilder() {}

    /** Of a search with no estimate. */
    static Evidence of(PairMatch match, int log) {
        return of(match, log, Double.NaN, List.of(), List.of());
    }

    static Evidence of(PairMatch match, int log, double offset, List<Point> turns, List<Point> moves) {
        OffsetSearch search = match.search();
        Pair pair = match.pair();
        boolean swapped = pair.bodyLog().index() == log;
        Signal own = swapped ? pair.bodyLog() : pair.sensorLog();
        Speeds reference = swapped ? search.sensorSpeeds : search.bodySpeeds;
        Speeds sensor = swapped ? search.bodySpeeds : search.sensorSpeeds;
        double shift = sensor.start() > reference.end() || sensor.end() < reference.start() ? -sensor.start() : 0;
        Correlation correlation = search.correlation;
        return new Evidence(
                series(reference.start(), reference.step(), reference.values(), time -> time, false),
                series(sensor.start(), sensor.step(), sensor.values(), time -> time + shift, false),
                Double.isNaN(offset) ? 0 : offset - shift,
                correlation == null
                        ? List.of()
                        : series(
                                correlation.start(),
                                correlation.step(),
                                correlation.values(),
                                lag -> pair.stampOffset(own, lag),
                                swapped),
                List.copyOf(turns),
                List.copyOf(moves));
    }

    private static List<Point> series(
            double start, double step, double[] values, DoubleUnaryOperator axis, boolean backwards) {
        return IntStream.range(0, values.length)
                .map(k -> backwards ? values.length - 1 - k : k)
                .mapToObj(k -> new Point(axis.applyAsDouble(start + k * step), values[k]))
                .toList();
    }
}
