package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Status;

/** Where one run of the minimizer ended. */
public final class MinimizerResult {
    /** Stated noise is often off by a factor of two or three, so only a chi2 this far above its mean is doubtful. */
    private static final double POOR_FIT = 10;

    private final double[] state;
    private final double cost;
    private final Status status;
    private final List<Iteration> history;
    private final int plateau;

    public MinimizerResult(double[] state, double cost, Status status, List<Iteration> history) {
        this(state, cost, status, history, -1);
    }

    MinimizerResult(double[] state, double cost, Status status, List<Iteration> history, int plateau) {
        this.plateau = plateau;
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

    /** The index of a variable that ended on a plateau of the cost, or −1. */
    public int plateau() {
        return plateau;
    }

    /** Whether it ended because no step helps, so that more iterations would change nothing. */
    public boolean isFinal() {
        return status == Status.CONVERGED || status == Status.NO_PROGRESS;
    }

    /** Whether chi2 is far too high for these degrees of freedom. */
    public boolean isFarAboveNoise(long freedom) {
        return cost > POOR_FIT * (Math.max(0, freedom) + 2);
    }

    /** A copy that has failed because this variable is on a plateau. */
    MinimizerResult onPlateau(int variable) {
        return new MinimizerResult(state, cost, Status.NO_PROGRESS, history, variable);
    }

    /** A copy with another status. */
    public MinimizerResult withStatus(Status other) {
        return new MinimizerResult(state, cost, other, history);
    }

    /** A copy whose history begins with the steps of earlier stages. */
    public MinimizerResult after(List<Iteration> earlier) {
        List<Iteration> all = new ArrayList<>(earlier);
        for (Iteration step : history) {
            all.add(new Iteration(
                    all.size() + 1, step.chi2(), step.damping(), step.accepted(), step.factored(), step.seconds()));
        }
        return new MinimizerResult(state, cost, status, all, plateau);
    }
}
