package org.sgal.calibration.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.Evidence.Point;

/** Gathers the {@link Evidence}, on the reference's clock. */
final class Plots {
    static final Evidence NONE = new Evidence(List.of(), List.of(), 0, List.of(), List.of(), List.of());

    private Plots() {}

    static Evidence of(Roles roles, OffsetSearch search, Refinement.@Nullable Pass pass) {
        Speeds reference = roles.swapped() ? search.sensorSpeeds : search.bodySpeeds;
        Speeds sensor = roles.swapped() ? search.bodySpeeds : search.sensorSpeeds;
        double shift = sensor.start() > reference.end() || sensor.end() < reference.start() ? -sensor.start() : 0;
        Correlation correlation = search.correlation;
        List<Point> curve = correlation == null
                ? List.of()
                : series(correlation.start(), correlation.step(), correlation.values(), roles::offset, roles.swapped());
        List<Point> turns = List.of(), moves = List.of();
        double alignment = 0;
        if (pass != null) {
            Estimate x = pass.estimate();
            List<Problem.Fit> fits = pass.problem().fits(pass.solution().values());
            double toReference = roles.swapped() ? -x.offset() : 0, metres = x.scale() * roles.bodyUnit(x);
            turns = residuals(fits, toReference, PoseError::rotation);
            moves = residuals(fits, toReference, error -> error.translation() * metres);
            alignment = (roles.swapped() ? -x.offset() : x.offset()) - shift;
        }
        return new Evidence(
                series(reference.start(), reference.step(), reference.values(), time -> time, false),
                series(sensor.start(), sensor.step(), sensor.values(), time -> time + shift, false),
                alignment,
                curve,
                turns,
                moves);
    }

    private static List<Point> residuals(List<Problem.Fit> fits, double shift, ToDoubleFunction<PoseError> size) {
        return fits.stream()
                .map(fit -> new Point(fit.time() + shift, size.applyAsDouble(fit.error())))
                .toList();
    }

    private static List<Point> series(
            double start, double step, double[] values, DoubleUnaryOperator axis, boolean backwards) {
        return IntStream.range(0, values.length)
                .map(k -> backwards ? values.length - 1 - k : k)
                .mapToObj(k -> new Point(axis.applyAsDouble(start + k * step), values[k]))
                .toList();
    }
}
