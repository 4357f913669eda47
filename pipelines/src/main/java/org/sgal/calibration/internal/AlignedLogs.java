package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.PoseSigmas;
import org.sgal.calibration.internal.sensors.Body;
import org.sgal.calibration.internal.sensors.Placement;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.sensors.SensorModel;
import org.sgal.calibration.internal.sensors.WorldSensor;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.calibration.internal.uncertainty.Relation;
import org.sgal.calibration.internal.uncertainty.Sigmas;
import org.sgal.calibration.internal.uncertainty.SolvedPlacements;
import org.sgal.calibration.internal.uncertainty.SystematicError;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The logs and the transform between worlds that follow from a solved rig.
 *
 * @param extrinsics of the sensor against the reference
 * @param clock from the sensor's times to the reference's, as the user is told it
 * @param scaled whether the user asked for the scale
 */
record AlignedLogs(
        Rig rig,
        Relation relation,
        SolvedPlacements spread,
        SGal3 extrinsics,
        Clock clock,
        boolean scaled,
        SystematicError systematic) {
    Optional<SGal3> world() {
        return relation.reference.hasWorld() && relation.sensor.hasWorld()
                ? Optional.of(Algebra.scaled(sensorsWorld(), relation.moves() ? 1 : 0))
                : Optional.empty();
    }

    /** Each replicate fits both worlds anew, without its block of time. */
    Optional<PoseSigmas> worldSigmas() {
        return world().map(_ -> {
            Body body = rig.body();
            Map<WorldSensor, BiFunction<Placement, DoublePredicate, SGal3>> fits = new HashMap<>();
            List<Map<Integer, Placement>> replicates = spread.chosen().leftOut();
            List<SGal3> worlds = new ArrayList<>();
            for (int b = 0; b < replicates.size(); b++) {
                double from = body.time(b * body.size() / replicates.size()),
                        to = body.time((b + 1) * body.size() / replicates.size() - 1);
                Map<Integer, Placement> all = replicates.get(b);
                worlds.add(sensorsWorld(
                        all,
                        log -> fits.computeIfAbsent(log, _ -> log.worldFit(body))
                                .apply(Relation.of(log, all), time -> time < from || time > to)));
            }
            SGal3 world = sensorsWorld();
            Replicates<SGal3> jackknife = new Replicates<>(world, worlds);

            double[] sigmas = new double[6];
            for (int k = 0; k < 3; k++) {
                int axis = k;
                sigmas[k] = relation.moves()
                        ? systematic.factor()
                                * jackknife.sigma(pose -> pose.position().get(axis))
                        : Sigmas.UNKNOWN;
                sigmas[3 + k] = systematic.factor()
                        * jackknife.sigma(pose -> pose.rotation()
                                .compose(world.rotation().inverse())
                                .log()
                                .get(axis));
            }
            return new PoseSigmas(Vector3.fromArray(sigmas, 0), Vector3.fromArray(sigmas, 3));
        });
    }

    /** The sensor's world in that of all outputs. */
    private SGal3 sensorsWorld() {
        return sensorsWorld(spread.optimum(), this::fittedWorld);
    }

    private SGal3 sensorsWorld(Map<Integer, Placement> all, Function<WorldSensor, SGal3> centred) {
        return rig.worldSensors().stream()
                .filter(relation.sensor::equals)
                .findFirst()
                .map(sensor -> Algebra.scaled(
                        commonWorld(all, centred).between(worldOf(sensor, all, centred)),
                        sensor.moves() ? relation.unit(all) : 0))
                .orElse(SGal3.IDENTITY);
    }

    private SGal3 fittedWorld(WorldSensor log) {
        return log.world(rig.body(), log.placement());
    }

    /** The reference's world in the graph's. What it lacks of one comes from the first log that has it. */
    private SGal3 commonWorld(Map<Integer, Placement> all, Function<WorldSensor, SGal3> centred) {
        WorldSensor first = rig.worldSensors().getFirst(),
                origin = firstWithPositions().orElse(first);
        SGal3 world = worldOf(origin, all, centred);
        return first.equals(origin) || !first.equals(relation.reference)
                ? world
                : SGal3.ofPose(centred.apply(first).rotation(), world.position());
    }

    private Optional<WorldSensor> firstWithPositions() {
        return rig.worldSensors().stream().filter(SensorModel::moves).findFirst();
    }

    /** The pose of a log's world in the graph's, from that of its centred world. */
    private static SGal3 worldOf(WorldSensor log, Map<Integer, Placement> all, Function<WorldSensor, SGal3> centred) {
        return centred.apply(log)
                .compose(Algebra.scaled(
                                Signal.centreOf(log.log().log()),
                                Relation.of(log, all).scale())
                        .inverse());
    }

    Optional<Trajectory> trajectory() {
        return firstWithPositions().map(home -> {
            SensorModel reference = relation.reference;
            double unit = rig.measuresGravity() && (scaled || !home.equals(reference))
                    ? 1
                    : 1 / home.placement().scale();
            SGal3 world = commonWorld(spread.optimum(), this::fittedWorld);
            Body body = rig.body();
            long[] stamps = stamps(body.size(), k -> reference.ownTime(body.time(k)));
            int[] kept = ascending(stamps);
            return Trajectory.of(
                    select(stamps, kept),
                    Arrays.stream(kept)
                            .mapToObj(k -> Algebra.scaled(
                                    world.between(body.frame(k).pose())
                                            .compose(reference.placement().pose()),
                                    unit))
                            .toList());
        });
    }

    SensorLog aligned() {
        SampleTimes times = relation.sensor.log().times();
        long[] stamps = stamps(times.size(), k -> clock.toBody(times.at(k)));
        int[] kept = ascending(stamps);
        return relation.sensor.aligned(
                kept, select(stamps, kept), extrinsics, sensorsWorld(), relation.scale(spread.optimum()));
    }

    private long[] stamps(int count, IntToDoubleFunction referenceTime) {
        return IntStream.range(0, count)
                .mapToLong(k -> relation.reference.log().origin() + Math.round(1e9 * referenceTime.applyAsDouble(k)))
                .toArray();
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
}
