package org.sgal.calibration.internal.pairwise;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Track;
import org.sgal.lie.SGal3;

/** Logs with one pose for each of a robot arm's stations, which say nothing about the way between them. */
public final class Stations {
    /** In seconds. Poses further apart are stations, however alike they are. */
    private static final double LONGEST_STEP = 1.5;

    /** In radians. Attitudes that scatter less may be the noise of a body at rest. */
    private static final double MIN_LEAP = 0.02;

    /** Unrelated attitudes lie 0.87 times as far from their neighbours' chord as from each other. */
    private static final double LEAP_FRACTION = 0.6;

    /** Stamps within this fraction of the spacing are of one station. */
    private static final double SAME_STATION = 0.25;

    private Stations() {}

    /**
     * The pair as stations, if it may be that. The new log then has the stamps of the known one, and only the stations
     * that both have.
     *
     * @param offset from the times of the pair's sensor to those of its body
     * @param held whether that offset is given
     */
    public static Optional<Pair> of(Pair pair, Signal log, double offset, boolean held) {
        double spacing = pair.bodyLog().times().spacing();
        boolean apart = spacing > LONGEST_STEP || jumps(pair.bodyLog().track());
        if (pair.inertial()
                || pair.sensorLog().times().spacing() < spacing / 2
                || !(apart || (held && spacing >= Pair.MOTION_SECONDS))) {
            return Optional.empty();
        }
        Signal known = pair.isBody(log) ? pair.sensorLog() : pair.bodyLog();
        Track paired = paired(log.track(), known.times(), pair.isBody(log) ? -offset : offset);
        if (!apart && 2 * paired.times().size() < log.times().size()) {
            return Optional.empty();
        }
        Signal own = log.asStations(paired), other = known.asStations(known.track());
        boolean leads = own.kind().compareTo(other.kind()) < 0;
        Signal body = leads ? own : other, sensor = leads ? other : own;
        return Optional.of(new Pair(
                body,
                sensor,
                body.track(),
                sensor.track(),
                Inertial.Biases.NONE,
                pair.scaled(),
                sensor.times().spacing(),
                true));
    }

    /** Whether an attitude is hardly nearer to those before and after it than to any other, as when stamps only count. */
    private static boolean jumps(Track track) {
        int half = track.times().size() / 2;
        double[] far = new double[half];
        Arrays.setAll(
                far,
                k -> track.frame(k)
                        .rotation()
                        .between(track.frame(k + half).rotation())
                        .angle());
        return track.jitter().rotation() > Math.max(MIN_LEAP, LEAP_FRACTION * Robust.quantile(far, 0.5));
    }

    /** The poses that have a partner at {@code t_other = t + offset}, at the partners' times. All, if too few have. */
    private static Track paired(Track track, SampleTimes other, double offset) {
        SampleTimes own = track.times();
        IntUnaryOperator partner = k -> other.nearest(own.at(k) + offset);
        int[] kept = IntStream.range(0, own.size())
                .filter(k -> {
                    double time = other.at(partner.applyAsInt(k)) - offset;
                    return own.nearest(time) == k && Math.abs(time - own.at(k)) < SAME_STATION * other.spacing();
                })
                .toArray();
        return kept.length <= Pair.MIN_MOTIONS
                ? track
                : new Track(
                        new SampleTimes(Arrays.stream(kept)
                                .mapToDouble(k -> other.at(partner.applyAsInt(k)) - offset)
                                .toArray()),
                        Arrays.stream(kept).mapToObj(track::frame).toArray(SGal3[]::new),
                        0);
    }
}
