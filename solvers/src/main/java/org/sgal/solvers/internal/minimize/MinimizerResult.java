package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;

/** Where one run of the minimizer ended. */
public final class MinimizerResult {
    private final double[] state;
    private final double cost;
    private final Status status;
    private final List<Iteration> history;

    public MinimizerResult(double[] state, double cost, Status status, List<Iteration> history) {
        this.state = state;
        this.cost = cost;
        this.status = status;
        this.history = List.copyOf(history);
    }

    public double[] state() {
        return state;
    }

    public double cost() {
        return cost;
    }

    public Status status() {
        return status;
    }

    public List<Iteration> history() {
        return history;
    }

    /** The same, with earlier stages' steps counted before its own. */
    public MinimizerResult after(List<Iteration> earlier) {
        List<Iteration> all = new ArrayList<>(earlier);
        for (Iteration step : history) {
            all.add(new Iteration(
                    all.size() + 1, step.chi2(), step.damping(), step.accepted(), step.factored(), step.seconds()));
        }
        return new MinimizerResult(state, cost, status, all);
    }
}
