package org.sgal.solvers.internal.minimize;

import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;

/** Where one run of the minimizer ended. */
public final class Outcome {
    private final double[] state;
    private final double cost;
    private final Status status;
    private final List<Iteration> history;

    public Outcome(double[] state, double cost, Status status, List<Iteration> history) {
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
}
