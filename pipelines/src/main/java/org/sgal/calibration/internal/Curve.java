package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A trajectory as a smooth function of time, by local cubic regression. Plain interpolation is less noisy between
 * samples than at them, which pulls a fitted clock offset towards the midpoints.
 */
final class Curve {
    /** The time between the two frames of a {@link Tangent}. */
    private static final double TANGENT_SECONDS = 0.01;

    /** The kernel's standard deviation. It keeps 99 % of a motion at 3 Hz. */
    private static final double LEAST_WIDTH = 0.025;
    /** From this width on, the noise of the curve hardly depends on the phase between samples. */
    private static final double WIDTH_IN_STEPS = 0.9;

    private static final double REACH_IN_WIDTHS = 4;
    private static final int TERMS = 4;

    private final Track track;

    /** Two frames whose geodesic touches the curve at the first. */
    record Tangent(SGal3 here, SGal3 ahead) {}

    Curve(Track track) {
        this.track = track;
    }

    /** A trajectory's own poses, or smoothed ones at 20 Hz if it has more than 40 a second. */
    static Track thinned(Track raw) {
        if (raw.times().spacing() >= LEAST_WIDTH) {
            return raw.withoutTwins();
        }
        Track track = raw.withoutSpikes();
        Timeline times = track.times();
        Curve curve = new Curve(track);
        List<SGal3> frames = new ArrayList<>();
        double next = times.start();
        for (int k = 0; k < times.size(); k++) {
            Tangent tangent = times.at(k) >= next ? curve.at(times.at(k)) : null;
            if (tangent != null) {
                frames.add(tangent.here);
                next = times.at(k) + 2 * LEAST_WIDTH - times.spacing() / 2;
            }
        }
        return frames.size() < Pair.LEAST_SAMPLES
                ? track
                : new Track(
                        new Timeline(frames.stream().mapToDouble(SGal3::time).toArray()),
                        frames.stream().map(SGal3::pose).toArray(SGal3[]::new),
                        track.spikes());
    }

    /** Null unless there are two samples on each side with no gap among them. */
    @Nullable
    Tangent at(double time) {
        Timeline times = track.times();
        int k = times.interval(time), first = k - 1, last = k + 2;
        if (!times.joined(first, last)) {
            return null;
        }
        double step = Math.max(times.spacing(), (times.at(last) - times.at(first)) / 3);
        double width = Math.max(LEAST_WIDTH, WIDTH_IN_STEPS * step), reach = REACH_IN_WIDTHS * width;
        while (times.joined(first - 1, k) && time - times.at(first - 1) < reach) {
            first--;
        }
        while (times.joined(k, last + 1) && times.at(last + 1) - time < reach) {
            last++;
        }
        SGal3 centre = track.frame(k);
        double[] cubic = regress(first, last, time, width, centre);
        Vector3 position = centre.position().plus(Vector3.fromArray(cubic, 0)), turn = Vector3.fromArray(cubic, 3);
        Vector3 velocity = Vector3.fromArray(cubic, 6).times(1 / width);
        Vector3 turnAhead = turn.plus(Vector3.fromArray(cubic, 9).times(TANGENT_SECONDS / width));
        return new Tangent(
                SGal3.of(centre.rotation().compose(SO3.exp(turn)), velocity, position, time),
                SGal3.of(
                        centre.rotation().compose(SO3.exp(turnAhead)),
                        velocity,
                        position.plus(velocity.times(TANGENT_SECONDS)),
                        time + TANGENT_SECONDS));
    }

    /** For each power of the time in widths, the coefficients of the position and of the turn from the centre. */
    private double[] regress(int first, int last, double time, double width, SGal3 centre) {
        DMatrixRMaj normal = CommonOps_DDRM.diag(0, 1e-12, 1e-9, 1e-9), sums = new DMatrixRMaj(TERMS, 6);
        for (int k = first; k <= last; k++) {
            double x = (track.times().at(k) - time) / width, weight = Math.exp(-x * x / 2);
            double[] powers = {1, x, x * x, x * x * x};
            Vector3 moved = track.frame(k).position().minus(centre.position());
            Vector3 turned =
                    centre.rotation().between(track.frame(k).rotation()).log();
            for (int row = 0; row < TERMS; row++) {
                for (int column = 0; column < TERMS; column++) {
                    normal.add(row, column, weight * powers[row] * powers[column]);
                }
                for (int axis = 0; axis < 3; axis++) {
                    sums.add(row, axis, weight * powers[row] * moved.get(axis));
                    sums.add(row, 3 + axis, weight * powers[row] * turned.get(axis));
                }
            }
        }
        return Algebra.solve(normal, sums).data;
    }
}
