package org.sgal.cli.calibrate.result;

import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.io.ImuLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;

/** What the lengths of a result are measured in, and the names of its hundredth and its thousandth. */
public record LengthUnit(String name, String hundredth, String thousandth) {
    private static final LengthUnit METRE = new LengthUnit("m", "cm", "mm");
    private static final LengthUnit OF_REFERENCE =
            new LengthUnit("reference units", "0.01 reference units", "0.001 reference units");

    /**
     * With {@code --scale} either log may be the one that is not in metres, unless GNSS or an accelerometer in
     * the graph fixes the scale. The logs start with the reference's.
     */
    static LengthUnit of(List<SensorLog> logs, List<Calibration> results, boolean scaled) {
        SensorLog reference = logs.get(0);
        boolean metric = !scaled
                || reference instanceof ImuLog
                || (reference instanceof PositionLog track && track.origin().isPresent());
        for (int k = 0; k < results.size(); k++) {
            metric |= logs.get(k + 1) instanceof ImuLog
                    && (results.size() == 1 || results.get(k).status() == Calibration.Status.CONVERGED);
        }
        return metric ? METRE : OF_REFERENCE;
    }

    boolean isMetre() {
        return equals(METRE);
    }
}
