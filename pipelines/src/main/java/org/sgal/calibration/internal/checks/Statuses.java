package org.sgal.calibration.internal.checks;

import java.util.List;
import java.util.stream.Stream;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.Cause;
import org.sgal.graph.Finding;

/** Derives a result's status and causes from its findings, so that the three cannot disagree. */
public final class Statuses {
    private Statuses() {}

    /** The first error decides. */
    public static Status of(List<Finding> findings, boolean hasEstimate) {
        return findings.stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .findFirst()
                .map(error -> of((CalibrationCode) error.code(), hasEstimate))
                .orElse(Status.CONVERGED);
    }

    private static Status of(CalibrationCode error, boolean hasEstimate) {
        return switch (error) {
            case CANCELLED, NOT_CONVERGED, UNINFORMATIVE -> Status.NOT_CONVERGED;
            case TOO_SHORT, NO_MOTION, STILL_POSES -> Status.NO_MOTION;
            case AMBIGUOUS_OFFSET, AMBIGUOUS_CLOCK_STEP -> hasEstimate ? Status.AMBIGUOUS_OFFSET : Status.NO_MATCH;
            default -> hasEstimate ? Status.POOR_FIT : Status.NO_MATCH;
        };
    }

    /** Each {@link Cause} has the code of its own name. */
    public static List<Cause> causes(List<Finding> findings) {
        return findings.stream()
                .flatMap(finding -> Stream.of(Cause.values())
                        .filter(cause -> cause.name().equals(finding.code().name())))
                .distinct()
                .toList();
    }
}
