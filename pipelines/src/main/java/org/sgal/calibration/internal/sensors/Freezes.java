package org.sgal.calibration.internal.sensors;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Track;

/** A tracker that has lost its target often repeats its last pose. */
final class Freezes {

    private Freezes() {}

    /** Leaves out the samples over which one of an edge's logs stands exactly still while the other moves. */
    static void leaveOut(WorldSensor frozen, RigEdge edge) {
        Track own = frozen.log().clean();
        SampleTimes times = own.times();
        for (int first = 0, last = 0; first < times.size(); first = ++last) {
            while (last + 1 < times.size() && own.frame(last + 1).equals(own.frame(first))) last++;
            double from = times.at(first), to = times.at(last);
            if (to - from > Pair.MOTION_SECONDS && partnerMoves(edge, frozen.log(), from, to)) {
                SampleTimes thinned = frozen.log().thinned().times();
                IntStream.rangeClosed(thinned.interval(from), thinned.interval(to) + 1)
                        .forEach(k -> frozen.drop(thinned.at(k)));
            }
        }
    }

    /** In most motions of the span, so that a glitch of the partner does not cost a true rest. */
    private static boolean partnerMoves(RigEdge edge, Signal log, double from, double to) {
        Clock onward = edge.pair().isBody(log) ? edge.clock().inverse() : edge.clock();
        Track partner = edge.partnerOf(log.index()).clean();
        List<PoseError> motions = DoubleStream.iterate(
                        from, time -> time + Pair.MOTION_SECONDS < to, time -> time + Pair.MOTION_SECONDS)
                .map(onward::toBody)
                .filter(time -> partner.times().covers(time, time + Pair.MOTION_SECONDS))
                .mapToObj(time -> PoseError.of(partner.at(time).between(partner.at(time + Pair.MOTION_SECONDS))))
                .toList();
        Pair pair = edge.pair();
        return !motions.isEmpty()
                && PoseError.median(motions)
                        .times(pair.turns() ? 1 : 0, pair.moves() ? 1 : 0)
                        .exceeds(
                                Robust.OUTLIER_RATIO,
                                edge.alignment().match().misfit().error());
    }
}
