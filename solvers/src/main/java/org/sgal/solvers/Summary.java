package org.sgal.solvers;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sgal.graph.Finding;

/** What a solve did, why it stopped and how far to trust it. */
public final class Summary {
    private final Status status;
    private final Optional<Finding> failure;
    private final double initialChi2;
    private final Diagnosis diagnosis;
    private final List<FactorFit> outliers;
    private final boolean ambiguous;
    private final Effort effort;

    /** What the solve cost. */
    record Effort(List<Iteration> history, Map<Phase, Double> seconds, int threads, String kernel) {}

    Summary(
            Status status,
            Optional<Finding> failure,
            double initialChi2,
            Diagnosis diagnosis,
            List<FactorFit> outliers,
            boolean ambiguous,
            Effort effort) {
        this.status = status;
        this.failure = failure;
        this.initialChi2 = initialChi2;
        this.diagnosis = diagnosis;
        this.outliers = List.copyOf(outliers);
        this.ambiguous = ambiguous;
        this.effort = effort;
    }

    /** Why it stopped. */
    public Status status() {
        return status;
    }

    /** Whether the status is {@link Status#CONVERGED}. */
    public boolean converged() {
        return status == Status.CONVERGED;
    }

    /** The reason for stopping in words, with the remedy if it failed. */
    public String message() {
        return failure.map(Finding::message)
                .orElse(
                        status == Status.CONVERGED
                                ? "a further step would lower chi2 by less than the tolerance"
                                : "the given values were evaluated and not changed");
    }

    /** The chi2 of all factors at the given values, with their losses. */
    public double initialChi2() {
        return initialChi2;
    }

    /** The chi2 of the factors that were kept, at the solution, with their losses. */
    public double finalChi2() {
        return diagnosis.chi2();
    }

    /** The number of steps tried on the way to the solution. */
    public int iterations() {
        return effort.history().size();
    }

    /** Those steps. A solve from a second initial guess that ended no lower is left out. */
    public List<Iteration> history() {
        return effort.history();
    }

    /** Connected components, anchors, unobservable directions and the worst factors, at the solution. */
    public Diagnosis diagnosis() {
        return diagnosis;
    }

    /** The factors that were rejected, by ascending index. */
    public List<FactorFit> outliers() {
        return outliers;
    }

    /**
     * Whether outlier rejection found another set of inliers that the data support about as well. The solve may still
     * have converged, to the likelier one. A finding names the factors in question.
     */
    public boolean ambiguous() {
        return ambiguous;
    }

    /** What to know before trusting the result: the cause of a failure first, then the diagnosis's findings. */
    public List<Finding> findings() {
        return Stream.concat(failure.stream(), diagnosis.findings().stream())
                .distinct()
                .toList();
    }

    /** The messages of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }

    /** The time from the graph in memory to the solution. */
    public double seconds() {
        return effort.seconds().values().stream().reduce(0.0, Double::sum);
    }

    /** The time of one phase. The phases add up to {@link #seconds()}. */
    public double seconds(Phase phase) {
        return effort.seconds().getOrDefault(phase, 0.0);
    }

    /** The threads that the solve could use. */
    public int threads() {
        return effort.threads();
    }

    /** The name of the dense kernel that factored the matrix. */
    public String kernel() {
        return effort.kernel();
    }

    /** The outcome in one line, and a line for each warning. */
    public String brief() {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: chi2 %.6g -> %.6g in %d iterations, %.3f s",
                status.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                initialChi2,
                finalChi2(),
                iterations(),
                seconds()));
        if (!outliers.isEmpty()) {
            text.append(", ").append(outliers.size()).append(" outliers rejected");
        }
        for (String warning : warnings()) {
            text.append("\nwarning: ").append(warning);
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return brief();
    }
}
