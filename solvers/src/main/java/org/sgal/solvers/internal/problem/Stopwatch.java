package org.sgal.solvers.internal.problem;

import java.util.EnumMap;
import java.util.Map;
import org.sgal.solvers.Phase;

/** Divides all time since its creation among the phases. */
public final class Stopwatch {
    private final Map<Phase, Double> seconds = new EnumMap<>(Phase.class);
    private final long start = System.nanoTime();
    private long last = start;
    private Phase current = Phase.SETUP;

    /** Ends the current phase and begins this one. */
    public void enter(Phase phase) {
        long now = System.nanoTime();
        seconds.put(current, seconds.getOrDefault(current, 0.0) + (now - last) * 1e-9);
        last = now;
        current = phase;
    }

    public double elapsed() {
        return (System.nanoTime() - start) * 1e-9;
    }

    /** The seconds of each phase until now. */
    public Map<Phase, Double> totals() {
        enter(current);
        return new EnumMap<>(seconds);
    }
}
