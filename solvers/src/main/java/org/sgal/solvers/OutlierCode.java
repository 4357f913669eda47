package org.sgal.solvers;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of {@linkplain SolverOptions#withOutlierRejection outlier rejection}. Later versions may add codes. */
public enum OutlierCode implements Finding.Code {
    /**
     * More than half of the tested factors were rejected. If they are correct, the odometry is wrong or its noise is
     * understated.
     */
    MAJORITY_REJECTED(Severity.WARNING),
    /**
     * Two sets of loop closures exclude each other and are about equally probable, so the result is ambiguous. Check
     * the named places and remove the false factors.
     */
    COMPETING_LOOP_CLOSURES(Severity.ERROR),
    /**
     * A kept cluster of loop closures contradicts the other factors and deforms the map, so the result is ambiguous.
     * Check the named places and remove the factors if they are false.
     */
    DOUBTFUL_INLIERS(Severity.ERROR);

    private final Severity severity;

    OutlierCode(Severity severity) {
        this.severity = severity;
    }

    @Override
    public Severity severity() {
        return severity;
    }
}
