package org.sgal.calibration.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.model.Body;
import org.sgal.calibration.internal.model.InertialSensor;
import org.sgal.calibration.internal.model.Placement;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.model.WorldSensor;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.uncertainty.Relation;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The logs and the transform between worlds that follow from a solved rig.
 *
 * @param scale as the user is told it
 * @param clock from the sensor's times to the reference's, as the user is told it
 */
record AlignedLogs(
        Rig rig, Relation relation, Map<Integer, Placement> placements, double scale, Clock clock, boolean scaled) {
    Optional<SGal3> world() {
        return sensorsWorld()
                .filter(any -> relation.reference instanceof WorldSensor)
                .map(world -> Algebra.scaled(world, relation.moves() ? 1 : 0));
    }

    /** The sensor's world in the one of all outputs. */
    private Optional<SGal3> sensorsWorld() {
        if (!(relation.sensor instanceof WorldSensor sensor)) {
            return Optional.empty();
        }
        double unit = relation.unit(placements);
        return Optional.of(
                Algebra.scaled(commonWorld().between(worldOf(sensor, scale / unit)), sensor.moves() ? unit : 0));
    }

    /** The reference's world in the graph's. What it lacks of one comes from the first log that has it. */
    private SGal3 commonWorld() {
        WorldSensor first = rig.worldSensors().get(0),
                origin = firstWithPositions().orElse(first);
        SGal3 world = worldOf(origin, origin.placement().scale());
        return first.equals(origin) || !first.equals(relation.reference)
                ? world
                : SGal3.ofPose(worldOf(first, 1).rotation(), world.position());
    }

    private Optional<WorldSensor> firstWithPositions() {
        return rig.worldSensors().stream().filter(SensorModel::moves).findFirst();
    }

    /** The pose of a log's world in the graph's, for so many of the graph's units in one of the log's. */
    private SGal3 worldOf(WorldSensor sensor, double units) {
        return sensor.world(rig.body(), units)
                .compose(Algebra.scaled(Signal.centreOf(sensor.log().log()), units)
                        .inverse());
    }

    Optional<Trajectory> trajectory() {
        SensorModel reference = relation.reference;
        Optional<WorldSensor> home = firstWithPositions();
        if (home.isEmpty()) {
            return Optional.empty();
        }
        double units = home.get().placement().scale(),
                unit = rig.feelsGravity() && (scaled || !home.get().equals(reference)) ? 1 : 1 / units;
        SGal3 world = commonWorld();
        Body body = rig.body();
        long[] stamps = new long[body.size()];
        Arrays.setAll(stamps, k -> reference.log().origin() + Math.round(1e9 * reference.ownTime(body.time(k))));
        int[] kept = ascending(stamps);
        return Optional.of(Trajectory.of(
                select(stamps, kept),
                each(
                        kept,
                        k -> Algebra.scaled(
                                world.between(body.frame(k).pose())
                                        .compose(reference.placement().pose()),
                                unit))));
    }

    SensorLog aligned() {
        Signal log = relation.sensor.log();
        long[] all = new long[log.times().size()];
        Arrays.setAll(
                all,
                k -> relation.reference.log().origin()
                        + Math.round(1e9 * clock.toBody(log.times().at(k))));
        int[] kept = ascending(all);
        long[] stamps = select(all, kept);
        SGal3 mounting = relation.mounting(placements), world = sensorsWorld().orElse(SGal3.IDENTITY);
        if (relation.sensor instanceof InertialSensor imu) {
            Inertial samples =
                    log.imu().times(imu.placement().gyroGain(), imu.placement().accelGain());
            List<Vector3> rates = each(kept, k -> mounting.rotation().act(samples.rate(k)));
            return log.kind().moves
                    ? ImuLog.of(
                            stamps, rates, each(kept, k -> mounting.rotation().act(samples.force(k))))
                    : GyroscopeLog.of(stamps, rates);
        }
        IntFunction<SGal3> inWorld = k -> world.compose(
                Algebra.scaled(Signal.centreOf(log.log()).compose(log.track().frame(k)), scale));
        return switch (log.kind()) {
            case POSITIONS ->
                PositionLog.of(stamps, each(kept, k -> inWorld.apply(k).position()));
            case ORIENTATIONS ->
                OrientationLog.of(
                        stamps,
                        each(
                                kept,
                                k -> inWorld.apply(k)
                                        .compose(mounting.inverse())
                                        .rotation()));
            default -> Trajectory.of(stamps, each(kept, k -> inWorld.apply(k).compose(mounting.inverse())));
        };
    }

    /** Around a step of the clock, a few stamps may repeat times that have passed. */
    private static int[] ascending(long[] stamps) {
        IntStream.Builder kept = IntStream.builder();
        long last = Long.MIN_VALUE;
        for (int k = 0; k < stamps.length; k++) {
            if (stamps[k] > last) {
                kept.add(k);
                last = stamps[k];
            }
        }
        return kept.build().toArray();
    }

    private static long[] select(long[] stamps, int[] kept) {
        return Arrays.stream(kept).mapToLong(k -> stamps[k]).toArray();
    }

    private static <T> List<T> each(int[] kept, IntFunction<T> sample) {
        return Arrays.stream(kept).mapToObj(sample).toList();
    }
}
