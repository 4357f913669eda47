package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.pairwise.Match;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.PairNoise;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Inertial;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.factors.ImuNoise;
import org.sgal.lie.Vector3;

/** Divides the noise of each pair between its two sensors, and chooses the primary log: the log whose world is the graph's. */
final class NoiseLevels {
    /** The time in which a bias is taken to drift as far as the white noise hides it, in seconds. */
    private static final double BIAS_SECONDS = 10;
    /** An IMU's errors are at most so many times the white noise of its samples, plus this fraction of its readings. */
    private static final double NOISE_MARGIN = 2, AXIS_ERROR = 0.01;

    private final Rig rig;
    private final IdentityHashMap<Pair, PairNoise> noises = new IdentityHashMap<>();
    /** The errors of logs as an IMU sees them. */
    private final Map<SensorModel, ErrorLevels> againstImu = new HashMap<>();

    private NoiseLevels(Rig rig) {
        this.rig = rig;
    }

    /** Sets the levels of all sensors. Returns the logs that have a world, the primary log first and then the most complete. */
    static List<WorldSensor> assign(Rig rig, @Nullable ImuNoise given) {
        NoiseLevels levels = new NoiseLevels(rig);
        for (RigEdge edge : rig.edges()) {
            levels.noises.put(
                    edge.pair(), PairNoise.of(edge.pair(), edge.alignment().estimate()));
        }
        rig.edges().stream()
                .filter(edge -> edge.pair().inertial())
                .sorted(Comparator.comparing(edge -> edge.pair().moves()))
                .forEach(levels::compareWithImu);
        rig.imus().forEach(imu -> imu.setNoise(given == null ? levels.noiseOf(imu) : given));
        return rig.worldSensors().isEmpty() ? List.of() : levels.assignPoses();
    }

    private PairNoise noise(Pair pair) {
        return Objects.requireNonNull(noises.get(pair));
    }

    /** The densities that an IMU shows in its best pair. Two IMUs share the noise equally. */
    private ImuNoise noiseOf(InertialSensor imu) {
        PoseError densities = rig.edges().stream()
                .filter(edge -> edge.joins(imu.log().index()) && edge.pair().moves() == imu.moves())
                .map(RigEdge::pair)
                .map(pair -> pair.sensorLog().kind().inertial
                        ? densities(pair).times(Math.sqrt(0.5), Math.sqrt(0.5))
                        : densitiesOfImu(pair))
                .min(Comparator.comparingDouble(PoseError::translation).thenComparingDouble(PoseError::rotation))
                .orElseThrow();
        return new ImuNoise(
                densities.rotation(),
                densities.translation(),
                densities.rotation() / BIAS_SECONDS,
                densities.translation() / BIAS_SECONDS);
    }

    private PoseError densities(Pair pair) {
        return new PoseError(noise(pair).walk().rotation(), noise(pair).accelerometer());
    }

    /** An IMU's noise and a log's drift grow much alike, so what the IMU's own samples cannot explain is drift. */
    private PoseError densitiesOfImu(Pair pair) {
        Inertial imu = pair.bodyLog().imu();
        return densities(pair)
                .combine(
                        new PoseError(plausible(imu, imu::rate), plausible(imu, imu::force)).max(PoseError.LEAST),
                        Math::min);
    }

    private static double plausible(Inertial imu, IntFunction<Vector3> readings) {
        return Math.sqrt(NOISE_MARGIN * NOISE_MARGIN * imu.whiteVariance(readings)
                + AXIS_ERROR * AXIS_ERROR * imu.slowVariance(readings, Pair.MOTION_SECONDS) * Pair.MOTION_SECONDS);
    }

    /** Sets the errors of a log against an IMU, and drops the samples that the IMU contradicts. */
    private void compareWithImu(RigEdge edge) {
        Pair pair = edge.pair();
        if (pair.sensorLog().kind().inertial) return;
        PairNoise noise = noise(pair);
        SensorModel log = rig.sensor(pair.sensorLog().index());
        PoseError excess =
                densities(pair).combine(densitiesOfImu(pair), (all, own) -> Math.sqrt(all * all - own * own));
        // The walk whose second difference is as large as the excess of the accelerometer's, over the pair's duration.
        PoseError drift = new PoseError(
                excess.rotation(),
                Math.hypot(
                        noise.walk().translation(),
                        pair.moves() ? excess.translation() * pair.seconds() / Math.sqrt(3) : 0));
        SampleTimes even = pair.sensor().times(), own = log.log().thinned().times();
        noise.outliers().stream()
                .forEach(k -> log.drop(own.at(own.nearest(
                        edge.clock().inverse().toBody(even.at(k) + edge.clock().offset())))));
        againstImu.put(
                log,
                drift.rotation() + drift.translation() > 0
                        ? ErrorLevels.drifting(noise.white(), drift)
                        : ErrorLevels.white(noise.white()));
    }

    private List<WorldSensor> assignPoses() {
        List<WorldSensor> logs = new ArrayList<>(rig.worldSensors());
        logs.sort(Comparator.<WorldSensor, Boolean>comparing(log -> !log.turns())
                .thenComparing(log -> !log.moves())
                .thenComparing(log ->
                        againstImu.containsKey(log) && againstImu.get(log).drifts())
                .thenComparing(log -> !log.isBody()));
        Map<WorldSensor, ErrorLevels> differences = differences(logs);
        // Two logs cannot tell which of them drifts. Unless a third agrees with the primary log, the reference is
        // trusted.
        WorldSensor reference = rig.worldSensors().getFirst();
        if (reference.log().isReference()
                && differences.containsKey(reference)
                && reference.turns()
                && reference.moves() == logs.getFirst().moves()
                && !againstImu.containsKey(reference)
                && differences.values().stream().allMatch(ErrorLevels::drifts)) {
            logs.remove(reference);
            logs.addFirst(reference);
            differences = differences(logs);
        }
        WorldSensor primary = logs.getFirst();
        primary.becomePrimary();
        primary.setLevels(levelsOfPrimary(primary, differences));
        for (WorldSensor log : logs.subList(1, logs.size())) {
            ErrorLevels all = differences.get(log);
            log.setLevels(
                    all == null
                            ? againstImu.getOrDefault(log, ErrorLevels.white(log.ownNoise()))
                            : new ErrorLevels(
                                    all.white().combine(primary.levels().white(), NoiseLevels::without),
                                    all.drift().combine(primary.levels().drift(), NoiseLevels::without),
                                    all.drifts() && log.turns()));
        }
        return logs;
    }

    /** The errors of the other logs against the first, in the graph's unit. */
    private Map<WorldSensor, ErrorLevels> differences(List<WorldSensor> logs) {
        Map<WorldSensor, ErrorLevels> differences = new LinkedHashMap<>();
        for (WorldSensor log : logs.subList(1, logs.size())) {
            pairOf(logs.getFirst(), log).ifPresent(pair -> {
                PairNoise noise = noise(pair);
                double unit = rig.sensor(pair.bodyLog().index()).placement().scale();
                PoseError white = noise.white().times(1, unit),
                        walk = noise.walk().times(1, unit);
                // Positions do not show a drift of the attitude, but that is what moves a path away over its extent.
                PoseError drift =
                        pair.turns() ? walk : new PoseError(walk.translation() / log.extent(), walk.translation());
                differences.put(log, noise.drifts() ? ErrorLevels.drifting(white, drift) : ErrorLevels.white(white));
            });
        }
        return differences;
    }

    /** The pair of two logs, if they overlap. One that was not matched is made from their placements. */
    private Optional<Pair> pairOf(WorldSensor first, WorldSensor second) {
        Optional<Pair> matched = rig.edges().stream()
                .filter(edge -> edge.joins(first.log().index())
                        && edge.joins(second.log().index()))
                .map(RigEdge::pair)
                .findFirst();
        if (matched.isPresent() || !first.log().kind().comparesWith(second.log().kind())) {
            return matched;
        }
        Pair raw = Pair.of(
                first.log(),
                second.log(),
                first.placement().scale() != second.placement().scale());
        Clock clock = rig.sensor(raw.sensorLog().index())
                .clock()
                .then(rig.sensor(raw.bodyLog().index()).clock().inverse());
        Pair pair = raw.withTracks(raw.body(), raw.sensor().retimed(clock), Inertial.Biases.NONE);
        return Match.bestOf(pair, List.of(new Peak(clock.offset(), 0, 0))).map(match -> {
            noises.put(pair, PairNoise.of(pair, match.estimate()));
            return pair;
        });
    }

    /** Two logs share their white noise in the ratio of their own jitter. Drift against positions is the primary log's. */
    private ErrorLevels levelsOfPrimary(WorldSensor primary, Map<WorldSensor, ErrorLevels> differences) {
        ErrorLevels measured = againstImu.get(primary);
        PoseError own = measured == null ? primary.ownNoise() : measured.white(), drift = null;
        double turn = Double.POSITIVE_INFINITY, move = Double.POSITIVE_INFINITY;
        boolean confirmed = false;
        for (Map.Entry<WorldSensor, ErrorLevels> entry : differences.entrySet()) {
            WorldSensor log = entry.getKey();
            ErrorLevels all = entry.getValue();
            PoseError part = all.white()
                    .combine(
                            primary.ownNoise().combine(log.ownNoise(), NoiseLevels::fractionOf),
                            (sigma, fraction) -> sigma * fraction);
            turn = log.turns() ? Math.min(turn, part.rotation()) : turn;
            move = log.moves() ? Math.min(move, part.translation()) : move;
            confirmed |= !all.drifts() && log.moves() == primary.moves();
            drift = !log.turns() && primary.turns() && all.drifts() ? all.drift() : drift;
        }
        if (measured != null && (differences.isEmpty() || (measured.drifts() && (!confirmed || drift != null)))) {
            return measured;
        }
        PoseError white = new PoseError(
                Double.isFinite(turn) ? turn : own.rotation(), Double.isFinite(move) ? move : own.translation());
        return drift == null ? ErrorLevels.white(white) : ErrorLevels.drifting(white, drift);
    }

    /** As a ratio of sigmas. */
    private static double fractionOf(double own, double other) {
        return Math.sqrt(Math.clamp(
                own * own / (own * own + other * other), PairNoise.MIN_FRACTION, 1 - PairNoise.MIN_FRACTION));
    }

    private static double without(double all, double part) {
        return Math.sqrt(Math.max(all * all - part * part, PairNoise.MIN_FRACTION * all * all));
    }
}
