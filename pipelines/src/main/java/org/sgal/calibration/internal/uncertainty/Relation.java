package org.sgal.calibration.internal.uncertainty;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.sensors.Placement;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.sensors.SensorModel;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A sensor against the reference, in the user's terms, for any placements of the two. */
public final class Relation {
    public final SensorModel reference;
    public final SensorModel sensor;
    /** The time of the sensor at which the offset is given. */
    public final double pivot;
    /** Whether the graph's unit is taken for the metre, rather than the reference's. */
    private final boolean metric;

    /** The logs whose units of length are equally likely to be the metre. */
    private final Set<SensorModel> unitSources = new LinkedHashSet<>();

    /** @param scaled whether the user asked for the scale */
    public Relation(Rig rig, int log, boolean scaled) {
        reference = rig.sensor(0);
        sensor = rig.sensor(log);
        metric = rig.measuresGravity() && (scaled || !sensor.hasWorld());
        unitSources.add(reference);
        if (!scaled) {
            rig.worldSensors().stream()
                    .filter(SensorModel::drifts)
                    .filter(other -> arePeers(reference, other))
                    .forEach(unitSources::add);
        }
        SampleTimes own = sensor.log().times(), other = reference.log().times();
        double start = own.at(own.mainStart()), end = start + own.mainSeconds();
        Clock clock = sensor.clock().then(reference.clock().inverse());
        double from = clock.inverse().toBody(other.at(other.mainStart())),
                to = clock.inverse().toBody(other.at(other.mainStart()) + other.mainSeconds());
        pivot = from < end && to > start
                ? clock.middle(Math.max(from, start), Math.min(to, end))
                : clock.middle(start, end);
    }

    /** Whether both are logs of poses at like rates, as from two devices of one kind, so that neither's scale deserves more trust. */
    private static boolean arePeers(SensorModel a, SensorModel b) {
        return Stream.of(a, b).allMatch(log -> log.hasWorld() && log.moves() && log.turns())
                && Pair.haveSimilarRates(a.log(), b.log());
    }

    /** Whether both show where they are on the body. */
    public boolean moves() {
        return reference.moves() && sensor.moves();
    }

    public boolean turns() {
        return reference.turns() && sensor.turns();
    }

    /** Whether one of the two has a unit of length that the other can tell. */
    public boolean hasLengths() {
        return (!sensor.hasWorld() ? reference.hasWorld() && moves() : sensor.moves() && (metric || reference.moves()));
    }

    /** The extrinsics in the mean unit of the logs that could each be the one in metres. */
    public SGal3 metricExtrinsics(Map<Integer, Placement> all) {
        double mean = unitSources.stream()
                .mapToDouble(log ->
                        Math.log(of(log, all).scale() / of(reference, all).scale()))
                .average()
                .orElseThrow();
        return Algebra.scaled(extrinsics(all), metric ? 1 : Math.exp(-mean));
    }

    /** The reference's units of length in the graph's, or the metres if an accelerometer tells them. */
    public double unit(Map<Integer, Placement> all) {
        return metric ? 1 : 1 / of(reference, all).scale();
    }

    /** The reference's axes on the body. If it has none, it borrows the sensor's. */
    public SO3 axes(Map<Integer, Placement> all) {
        return of(reference.turns() ? reference : sensor, all).pose().rotation();
    }

    public SGal3 extrinsics(Map<Integer, Placement> all) {
        SGal3 from = of(reference, all).pose(), to = of(sensor, all).pose();
        Vector3 lever = axes(all).inverse().act(to.position().minus(from.position()));
        return SGal3.ofPose(
                turns() ? from.rotation().between(to.rotation()) : SO3.IDENTITY,
                moves() ? lever.times(unit(all)) : Vector3.ZERO);
    }

    /** From the sensor's times to the reference's. */
    public Clock clock(Map<Integer, Placement> all) {
        return of(sensor, all).clock().then(of(reference, all).clock().inverse());
    }

    /** Between the stamps. */
    public double offset(Map<Integer, Placement> all) {
        return clock(all).offsetAt(pivot) - sensor.log().originAfter(reference.log());
    }

    /** The log whose unit of length the scale gives. */
    public SensorModel scaledLog() {
        return sensor.hasWorld() ? sensor : reference;
    }

    public double scale(Map<Integer, Placement> all) {
        return hasLengths() ? of(scaledLog(), all).scale() * unit(all) : 1;
    }

    public static Placement of(SensorModel model, Map<Integer, Placement> all) {
        return Objects.requireNonNull(all.get(model.log().index()));
    }
}
