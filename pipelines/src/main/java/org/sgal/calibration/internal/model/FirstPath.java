package org.sgal.calibration.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The body's first trajectory, from the logs themselves, and each log's errors against it. */
final class FirstPath {
    /** Two logs share their difference by their own jitter, but neither gets less of its variance than this. */
    private static final double LEAST_SHARE = 0.05;

    private final Rig rig;
    private final Body body;
    /** The log that gave each frame. */
    private final @Nullable WorldSensor[] sources;

    private FirstPath(Rig rig, Body body) {
        this.rig = rig;
        this.body = body;
        sources = new WorldSensor[body.size()];
    }

    /** Chooses the guide, sets the body's frames, and gives each log with a world its levels of error. */
    static void lay(Rig rig, Body body) {
        List<WorldSensor> logs = new ArrayList<>(rig.worldSensors());
        logs.sort(Comparator.<WorldSensor, Boolean>comparing(log -> !log.turns())
                .thenComparing(log -> !log.moves())
                .thenComparing(
                        log -> rig.againstImu(log).filter(ErrorLevels::drifts).isPresent())
                .thenComparing(log -> !log.isBody()));
        FirstPath path = new FirstPath(rig, body);
        Map<WorldSensor, ErrorLevels> differences = path.follow(logs);
        // Two logs cannot tell which of them drifts. With no third to vouch for the guide, the reference is trusted.
        if (rig.sensor(0) instanceof WorldSensor reference
                && differences.containsKey(reference)
                && reference.turns()
                && reference.moves() == logs.get(0).moves()
                && rig.againstImu(reference).isEmpty()
                && differences.values().stream().allMatch(ErrorLevels::drifts)) {
            logs.remove(reference);
            logs.add(0, reference);
            path = new FirstPath(rig, body);
            differences = path.follow(logs);
        }
        if (!logs.isEmpty()) {
            path.share(logs, differences);
        }
        path.addVelocities();
    }

    /** Each log gives the frames that those before it do not reach. Returns the differences of the others from the path. */
    private Map<WorldSensor, ErrorLevels> follow(List<WorldSensor> logs) {
        logs.forEach(log -> log.setGuide(log.equals(logs.get(0))));
        logs.stream().filter(log -> log.turns() || log.isGuide()).forEach(this::extend);
        Map<WorldSensor, ErrorLevels> differences = new LinkedHashMap<>();
        for (WorldSensor log : logs) {
            List<WorldSensor.Sample> samples = log.isGuide()
                    ? List.of()
                    : log.samples(body).stream()
                            .filter(s -> !log.equals(sources[s.interval()]))
                            .toList();
            if (samples.size() >= Pair.LEAST_MOTIONS + 2) {
                Variogram variogram = new Variogram(log, body, samples);
                ErrorLevels levels = variogram.levels();
                // Positions show no drift of the attitude, but it is what turns a path away over its reach.
                double turning =
                        levels.drift().translation() / Math.max(variogram.reach(), PoseError.LEAST.translation());
                differences.put(
                        log,
                        log.turns()
                                ? levels
                                : new ErrorLevels(
                                        levels.white(),
                                        new PoseError(turning, levels.drift().translation()),
                                        levels.drifts()));
            }
        }
        return differences;
    }

    private void extend(WorldSensor log) {
        @Nullable SGal3[] poses = new SGal3[body.size()];
        Arrays.setAll(poses, k -> sources[k] == null || !log.isGuide() ? log.poseAt(body.time(k)) : null);
        if (log.isGuide()) {
            for (WorldSensor.Sample sample : log.samples(body)) {
                int knot = body.times().nearest(sample.time());
                poses[knot] = Math.abs(body.time(knot) - sample.time()) < Body.ON_KNOT ? sample.pose() : poses[knot];
            }
        }
        SGal3 back = log.placement().pose().inverse(), world = null;
        List<Integer> early = new ArrayList<>();
        for (int k = 0; k < poses.length; k++) {
            SGal3 pose = poses[k];
            if (pose == null) continue;
            SGal3 own = log.metric(pose).compose(back);
            if (sources[k] != null) {
                world = body.frame(k).pose().compose(own.inverse());
                move(early, world);
                early.clear();
            } else {
                sources[k] = log;
                body.set(k, world == null ? own : world.compose(own), Vector3.ZERO);
                if (world == null) early.add(k);
            }
        }
        if (!log.isGuide() && !early.isEmpty() && rig.carrier() instanceof InertialSensor imu) {
            // The log meets no other, so only gravity relates their worlds.
            DMatrixRMaj ups = new DMatrixRMaj(3, 3);
            Algebra.addOuter(
                    ups,
                    0,
                    1,
                    imu.up(body, k -> sources[k] != null && !log.equals(sources[k])),
                    imu.up(body, k -> log.equals(sources[k])));
            move(early, SGal3.ofRotation(Algebra.aligning(ups)));
        }
    }

    private void move(List<Integer> knots, SGal3 world) {
        knots.forEach(k -> body.set(k, world.compose(body.frame(k).pose()), Vector3.ZERO));
    }

    /** Divides each difference between the guide and the other log. */
    private void share(List<WorldSensor> logs, Map<WorldSensor, ErrorLevels> differences) {
        WorldSensor guide = logs.get(0);
        PoseError own = guide.ownNoise(), drift = null;
        double turn = Double.POSITIVE_INFINITY, move = Double.POSITIVE_INFINITY;
        boolean vouched = false;
        for (Map.Entry<WorldSensor, ErrorLevels> entry : differences.entrySet()) {
            WorldSensor log = entry.getKey();
            PoseError part = entry.getValue()
                    .white()
                    .combine(own.combine(log.ownNoise(), FirstPath::shareOf), (all, share) -> all * share);
            turn = log.turns() ? Math.min(turn, part.rotation()) : turn;
            move = log.moves() ? Math.min(move, part.translation()) : move;
            vouched |= !entry.getValue().drifts() && log.moves() == guide.moves();
            drift = !log.turns() && guide.turns() && entry.getValue().drifts()
                    ? entry.getValue().drift()
                    : drift;
        }
        PoseError white = new PoseError(
                Double.isFinite(turn) ? turn : own.rotation(), Double.isFinite(move) ? move : own.translation());
        Optional<ErrorLevels> felt = rig.againstImu(guide);
        if (felt.isPresent() && (differences.isEmpty() || (felt.get().drifts() && (!vouched || drift != null)))) {
            guide.setLevels(felt.get());
        } else {
            white = felt.isPresent() && !Double.isFinite(turn) ? felt.get().white() : white;
            guide.setLevels(drift == null ? ErrorLevels.white(white) : ErrorLevels.drifting(white, drift));
        }
        ErrorLevels taken = guide.levels();
        for (WorldSensor log : logs.subList(1, logs.size())) {
            ErrorLevels all = differences.get(log);
            log.setLevels(
                    all == null
                            ? rig.againstImu(log).orElse(ErrorLevels.white(log.ownNoise()))
                            : new ErrorLevels(
                                    all.white().combine(taken.white(), FirstPath::without),
                                    all.drift().combine(taken.drift(), FirstPath::without),
                                    all.drifts() && log.turns()));
        }
    }

    /** As a ratio of sigmas. */
    private static double shareOf(double own, double other) {
        return Math.sqrt(Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, own * own / (own * own + other * other))));
    }

    private static double without(double all, double part) {
        return Math.sqrt(Math.max(all * all - part * part, LEAST_SHARE * all * all));
    }

    /** An accelerometer needs them. Where no log gives positions, each run falls freely from rest. */
    private void addVelocities() {
        if (!(rig.carrier() instanceof InertialSensor imu)) {
            return;
        }
        for (int k = 0; k < body.size(); k++) {
            if (!rig.floats()) {
                body.set(k, body.frame(k), imu.moves() ? body.velocity(k) : Vector3.ZERO);
            } else if (imu.feels(body, k)) {
                SGal3 next =
                        body.frame(k).compose(imu.integrate(body, k).motion().increment());
                SO3 attitude = (sources[k + 1] == null ? next : body.frame(k + 1)).rotation();
                body.set(k + 1, SGal3.ofPose(attitude, next.position()), next.velocity());
            }
        }
    }
}
