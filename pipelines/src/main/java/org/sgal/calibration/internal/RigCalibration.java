package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.checks.LogChecks;
import org.sgal.calibration.internal.checks.PairMatch;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;
import org.sgal.io.SensorLog;

/** One call from end to end: match the logs in pairs, solve the rig of those that fit, and explain the others. */
public final class RigCalibration {
    private static final Finding CANCELLED = Finding.of(
            CalibrationCode.CANCELLED,
            "the calibration was cancelled, because its thread was interrupted; run it again");
    private static final Finding NO_OVERLAP =
            Finding.of(CalibrationCode.NO_OVERLAP, "the logs share too few samples without a gap; record for longer");
    private static final Finding NOTHING_IN_COMMON = Finding.of(
            CalibrationCode.NOTHING_IN_COMMON,
            "positions cannot be compared with rates or orientations alone; add a log of poses that fits both, as of odometry");

    private final Settings settings;
    private final Map<Integer, Calibration> results = new TreeMap<>();
    private final Map<Integer, Signal> signals = new TreeMap<>();

    private RigCalibration(Settings settings) {
        this.settings = settings;
    }

    /** Does the work, unless the thread is interrupted. It then stays interrupted. */
    public static List<Calibration> run(SensorLog reference, List<? extends SensorLog> sensors, Settings settings) {
        try {
            return new RigCalibration(settings).calibrate(reference, sensors);
        } catch (CancellationException e) {
            if (!Thread.currentThread().isInterrupted()) {
                throw e; // The listener's own.
            }
            return Collections.nCopies(
                    sensors.size(), SensorResult.failure(List.of(CANCELLED), EvidenceBuilder.NONE, settings.scaled));
        }
    }

    /** A solve ends early on an interrupt, and its result must not reach the next step. */
    private void begin(String step) {
        settings.progress.accept(step);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
    }

    private List<Calibration> calibrate(SensorLog reference, List<? extends SensorLog> sensors) {
        List<SensorLog> all =
                Stream.concat(Stream.of(reference), sensors.stream()).toList();
        List<Signal> usable = new ArrayList<>();
        for (int index = 1; index <= sensors.size(); index++) {
            SensorLog log = sensors.get(index - 1);
            boolean paired = settings.heldOffset(index).isPresent();
            Optional<Finding> refusal =
                    LogChecks.refusal(reference, true, paired).or(() -> LogChecks.refusal(log, false, paired));
            if (refusal.isPresent()) {
                results.put(index, SensorResult.failure(List.of(refusal.get()), EvidenceBuilder.NONE, settings.scaled));
            } else {
                long origin = signals.computeIfAbsent(0, any -> signalOf(0, all, Signal.originOf(reference)))
                        .origin();
                usable.add(signalOf(index, all, origin));
                signals.put(index, usable.get(usable.size() - 1));
            }
        }
        if (!usable.isEmpty()) {
            Matching matching = new Matching(signal(0), usable, settings, () -> begin("correlating"));
            solve(matching.edges, matching.matches);
            usable.stream()
                    .map(Signal::index)
                    .filter(log -> !results.containsKey(log))
                    .forEach(log -> explain(log, matching.matches.get(log)));
        }
        return List.copyOf(results.values());
    }

    private static Signal signalOf(int index, List<SensorLog> all, long origin) {
        Signal signal = Signal.of(index, all.get(index), origin);
        if (LogChecks.hasBlankAccelerometer(all.get(index))) {
            return signal.gyroscopeAlone();
        }
        return LogChecks.hasBlankOrientation(all.get(index), all) ? signal.positionsAlone() : signal;
    }

    /** A log that fits badly gets a graph of its own with the reference, if there is anything to start from. */
    private void explain(int log, @Nullable PairMatch match) {
        Alignment alignment = match == null ? null : match.alignment();
        if (match != null && alignment != null) {
            solve(Map.of(log, RigEdge.of(alignment)), Map.of(log, match));
        } else {
            fail(log, match == null ? List.of(NOTHING_IN_COMMON) : match.findings(), match);
        }
    }

    private void solve(Map<Integer, RigEdge> tree, Map<Integer, PairMatch> matches) {
        Map<Integer, RigEdge> edges = new LinkedHashMap<>(tree);
        while (!edges.isEmpty()) {
            Map<Integer, Double> held = new HashMap<>();
            edges.keySet()
                    .forEach(log -> Matching.heldOffset(settings, signal(log), signal(0))
                            .ifPresent(offset -> held.put(log, offset)));
            boolean poor = edges.keySet().stream()
                    .anyMatch(log -> Objects.requireNonNull(matches.get(log)).status() == Status.POOR_FIT);
            try {
                Rig rig = new Rig(List.copyOf(edges.values()), held, settings.imuNoise, settings.scaled);
                ResultBuilder solved =
                        new ResultBuilder(Refinement.of(rig, signal(0).origin(), poor, this::begin), edges, settings);
                edges.keySet()
                        .forEach(log -> results.put(log, solved.of(log, Objects.requireNonNull(matches.get(log)))));
                return;
            } catch (Refinement.LooseClock e) {
                RigEdge loose = Refinement.loosest(edges.values(), e.log).orElseThrow();
                edges.replaceAll((log, edge) -> edge.equals(loose) ? edge.holdingClock() : edge);
            } catch (Rig.NoOverlap e) {
                Set<Integer> lost = new HashSet<>(Set.of(e.log));
                for (Map.Entry<Integer, RigEdge> edge : List.copyOf(edges.entrySet())) {
                    int log = edge.getKey();
                    if (lost.contains(log)
                            || lost.contains(edge.getValue().partnerOf(log).index())) {
                        PairMatch match = Objects.requireNonNull(matches.get(log));

                        fail(log, poor ? match.findings() : List.of(NO_OVERLAP), match);
                        lost.add(log);
                    }
                }
                edges.keySet().removeAll(lost);
            }
        }
    }

    private void fail(int log, List<Finding> errors, @Nullable PairMatch match) {
        List<Finding> findings = Stream.of(errors, LogChecks.of(signal(0)), LogChecks.of(signal(log)))
                .flatMap(List::stream)
                .toList();
        results.put(
                log,
                SensorResult.failure(
                        findings,
                        match == null ? EvidenceBuilder.NONE : EvidenceBuilder.of(match, log),
                        settings.scaled));
    }

    private Signal signal(int log) {
        return Objects.requireNonNull(signals.get(log));
    }
}
