package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Curve;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.statistics.MinimumEffect;

/**
 * The instants at which the body has frames: the stamps of the sparser log of each edge, where both logs know the
 * motion. They move with that log's clock, so that its samples need no interpolation.
 */
final class Knots {

    /** Where IMUs alone give the position, it is integrated for only this long. */
    private static final double FLOATING_SECONDS = 2;

    private final Rig rig;
    private final NavigableMap<Double, List<Knot>> runs = new TreeMap<>();

    /**
     * One instant.
     *
     * @param ownTime on the stamp source's clock
     * @param continues whether the motion from the knot before to this one is known
     */
    record Knot(SensorModel stampSource, double ownTime, boolean continues) {
        double time() {
            return stampSource.clock().toBody(ownTime);
        }
    }

    private Knots(Rig rig) {
        this.rig = rig;
    }

    /** In order of time. */
    static List<Knot> of(Rig rig) {
        Knots knots = new Knots(rig);
        rig.edges().stream()
                .map(RigEdge::pair)
                .filter(pair ->
                        !pair.sensorLog().kind().inertial || rig.worldSensors().isEmpty())
                .sorted(Comparator.comparingDouble(Knots::rank))
                .forEach(knots::lay);
        return knots.runs.values().stream().flatMap(List::stream).toList();
    }

    /** The densest log leads, but one that had to be thinned can as well be thinned at another's stamps. */
    private static double rank(Pair pair) {
        double spacing = pair.sensor().times().spacing();
        return spacing > 1.5 * pair.sensorLog().times().spacing() ? 1.4 * spacing : spacing;
    }

    private void lay(Pair pair) {
        SensorModel stampSource = rig.sensor(pair.sensorLog().index()),
                other = rig.sensor(pair.bodyLog().index());
        SampleTimes own = stampSource.log().thinned().times();
        double spacing = other.log().times().spacing();
        // The offsets may still change by a little.
        double margin = pair.stations() ? 0 : MinimumEffect.CLOCK_STEP + (pair.inertial() ? 0 : 2 * spacing);
        double chord = pair.inertial() || pair.stations()
                ? Double.POSITIVE_INFINITY
                : Math.max(Curve.SLOW_SECONDS, 2 * spacing);
        List<List<Knot>> found = new ArrayList<>();
        List<Knot> run = new ArrayList<>();
        for (int k = 0; k < own.size(); k++) {
            double end = stampSource.clock().toBody(own.at(k));
            if (!isOpen(end, end, stampSource, other, margin)) {
                run = pair.stations() ? run : new ArrayList<>();
                continue;
            }
            if (!run.isEmpty() && !pair.stations()) {
                boolean tooLong = rig.isDeadReckoned() && end - run.get(0).time() > FLOATING_SECONDS;
                if (tooLong
                        || !own.joined(k - 1, k)
                        || !isOpen(run.get(run.size() - 1).time(), end, stampSource, other, 0)) {
                    run = new ArrayList<>();
                }
            }
            int pieces = run.isEmpty() ? 1 : (int) Math.max(1, Math.ceil((own.at(k) - own.at(k - 1)) / chord));
            for (int left = pieces - 1; left > 0; left--) {
                run.add(new Knot(stampSource, own.at(k) - (own.at(k) - own.at(k - 1)) * left / pieces, true));
            }
            run.add(new Knot(stampSource, own.at(k), !run.isEmpty()));
            if (run.size() > 1
                    && (found.isEmpty() || !found.get(found.size() - 1).get(0).equals(run.get(0)))) {
                found.add(run);
            }
        }
        found.forEach(knots -> runs.put(knots.get(0).time(), knots));
    }

    /** Whether both logs can be trusted over this span, and no earlier run has it. */
    private boolean isOpen(double from, double to, SensorModel stampSource, SensorModel other, double margin) {
        Map.Entry<Double, List<Knot>> before = runs.floorEntry(to + MinimumEffect.CLOCK_STEP);
        boolean taken = before != null
                && before.getValue().get(before.getValue().size() - 1).time() > from - MinimumEffect.CLOCK_STEP;
        return !taken
                && stampSource.isValid(from, to)
                && other.isValid(from, to)
                && other.covers(from - margin, to + margin);
    }
}
