package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.sgal.calibration.internal.checks.PairMatch;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.SignalKind;

/** Joins each sensor to the reference, or to a log that is already joined to it. The edges form a tree. */
final class Matching {
    private final Settings settings;
    private final Runnable begin;
    private final Map<Integer, Signal> known = new TreeMap<>();
    /** From each known log's times to the reference's. */
    private final Map<Integer, Double> offsets = new HashMap<>();

    /** By the sensor's index: the match that joined it, or else the one that best explains why none did. */
    final Map<Integer, PairMatch> matches = new TreeMap<>();
    /** By the sensor's index, each after its parent in the tree. */
    final Map<Integer, RigEdge> edges = new LinkedHashMap<>();

    Matching(Signal reference, List<Signal> sensors, Settings settings, Runnable begin) {
        this.settings = settings;
        this.begin = begin;
        known.put(0, reference);
        offsets.put(0, 0.0);
        List<Signal> waiting = new ArrayList<>(sensors);
        // Poses compare with every kind of log, so they come first.
        waiting.sort(Comparator.comparing(log -> log.kind() != SignalKind.POSES));
        Set<List<Integer>> tried = new HashSet<>();
        for (int before = -1; before != waiting.size(); ) {
            before = waiting.size();
            for (Signal log : List.copyOf(waiting)) {
                for (Signal partner : partners(log)) {
                    if (tried.add(List.of(log.index(), partner.index())) && join(log, partner)) {
                        waiting.remove(log);
                        break;
                    }
                }
            }
        }
    }

    /** The offset that the user holds, between the signals' times. */
    static OptionalDouble heldOffset(Settings settings, Signal log, Signal reference) {
        return settings.heldOffset(log.index()).stream()
                .map(offset -> offset + log.originAfter(reference))
                .findFirst();
    }

    /** The known logs to try, those with most in common first. Axes can be placed only against axes. */
    private List<Signal> partners(Signal log) {
        SignalKind kind = log.kind();
        boolean needsAxes = kind.turns && known.values().stream().anyMatch(other -> other.kind().turns);
        return known.values().stream()
                .filter(other -> kind.comparesWith(other.kind()) && (other.kind().turns || !needsAxes))
                .sorted(Comparator.<Signal, Boolean>comparing(other -> !other.kind().turns)
                        .thenComparing(other -> kind.moves && !other.kind().moves)
                        .thenComparing(other -> kind.inertial && other.kind().inertial))
                .toList();
    }

    private boolean join(Signal log, Signal partner) {
        begin.run();
        Signal reference = Objects.requireNonNull(known.get(0));
        double toReference = Objects.requireNonNull(offsets.get(partner.index()));
        OptionalDouble held = settings.heldOffset(log.index());
        double centre = held.orElse(0) - (toReference - partner.originAfter(reference));
        PairMatch match =
                PairMatch.of(partner, log, settings.scaled, centre, held.isPresent() ? 0 : settings.maxOffset);
        Alignment alignment = match.alignment();
        if (alignment == null || !match.fits()) {
            if (partner.isReference() || !matches.containsKey(log.index())) {
                matches.put(log.index(), partner.isReference() ? match : match.against(partner));
            }
            return false;
        }
        matches.put(log.index(), match);
        RigEdge edge = RigEdge.corrected(
                alignment, other -> edges.values().stream().anyMatch(earlier -> earlier.joins(other.index())));
        edges.put(log.index(), edge);
        Pair pair = edge.pair();
        List.of(pair.bodyLog(), pair.sensorLog()).forEach(corrected -> known.put(corrected.index(), corrected));
        offsets.put(
                log.index(),
                toReference
                        + (pair.isBody(log) ? -1 : 1)
                                * alignment.clock().clock().offset());
        return true;
    }
}
