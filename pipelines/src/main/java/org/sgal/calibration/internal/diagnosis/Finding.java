package org.sgal.calibration.internal.diagnosis;

import java.util.List;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.Cause;

/**
 * Something that a user must know about a calibration.
 *
 * @param status what it makes of the result
 * @param causes the faults that were tested and would each explain it
 * @param message the reason and the remedy; empty if all is well
 */
public record Finding(Status status, List<Cause> causes, String message) {
    public static final Finding NONE = new Finding(Status.CONVERGED, "");

    public Finding(Status status, String message) {
        this(status, List.of(), message);
    }

    /** The same for a log that gets no estimate. */
    public Finding asNoMatch() {
        return new Finding(Status.NO_MATCH, causes, message);
    }
}
