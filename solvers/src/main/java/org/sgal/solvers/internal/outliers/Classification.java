package org.sgal.solvers.internal.outliers;

import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.solvers.Status;

/** The result of the outlier search. */
public final class Classification {
    private final boolean[] inliers;
    private final double[] state;
    private final Status status;
    private final List<Finding> findings;

    Classification(boolean[] inliers, double[] state, Status status, List<Finding> findings) {
        this.inliers = inliers;
        this.state = state;
        this.status = status;
        this.findings = List.copyOf(findings);
    }

    /** For each factor, whether it is kept. All are kept if the search did not complete. */
    public boolean[] inliers() {
        return inliers;
    }

    /** A solution of the inliers, to a loose tolerance. */
    public double[] state() {
        return state;
    }

    /** How the last solve ended. */
    public Status status() {
        return status;
    }

    /** False if the search was cancelled or met a cost that is not finite. */
    public boolean completed() {
        return status != Status.CANCELLED && status != Status.NOT_FINITE;
    }

    public List<Finding> findings() {
        return findings;
    }

    /** Whether the data support another choice of inliers about as well. */
    public boolean ambiguous() {
        return findings.stream().anyMatch(finding -> finding.severity() == Finding.Severity.ERROR);
    }
}
