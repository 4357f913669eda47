package org.sgal.solvers;

import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.incremental.IncrementalSmoother;

/** What one update of a {@link Smoother} did. */
public final class UpdateResult {
    private final IncrementalSmoother.Report report;

    UpdateResult(IncrementalSmoother.Report report) {
        this.report = report;
    }

    /** The handle of each factor that was added, in their order. Handles count the accepted factors from 0. */
    public List<Long> handles() {
        return report.handles();
    }

    /**
     * Whether the estimates reached a minimum: further iterations would hardly lower chi2. If not, a finding says so.
     */
    public boolean converged() {
        return report.converged();
    }

    /** The linear solves that it took. */
    public int iterations() {
        return report.iterations();
    }

    /** How many variables it eliminated again, over all iterations: the measure of its work. */
    public int eliminated() {
        return report.eliminated();
    }

    /** The cost of the smoother's graph at the estimates, with its losses and its marginal priors. */
    public double chi2() {
        return report.chi2();
    }

    /** Measured less estimated dimensions of that graph: the {@link #chi2} to expect if the noise is stated correctly. */
    public long degreesOfFreedom() {
        return report.degreesOfFreedom();
    }

    /** The variables that left the window, each with its last estimate. */
    public Values marginalized() {
        return report.marginalized().copy();
    }

    /** What a user should know before trusting the estimates. */
    public List<Finding> findings() {
        return report.findings();
    }

    /** The message of each of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }
}
