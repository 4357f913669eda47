package org.sgal.calibration.internal.checks;

import java.util.Locale;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.lie.Vector3;

/** Pieces of messages: numbers that are the same in every locale, the names of logs, and the advised options. */
public final class FindingText {
    public static final Setting OFFSET = Setting.of("Calibrator.withOffset");
    static final Setting ZERO_OFFSET = OFFSET.to(0).on("sensor");
    static final Setting MAX_OFFSET = Setting.of("Calibrator.withMaxOffset");
    static final Setting SCALE = Setting.of("Calibrator.withScale");
    static final Setting TIME_UNIT = Setting.of("LogOptions.withTimeUnit");

    private FindingText() {}

    public static String fixed(double value, int decimals) {
        double unit = Math.pow(10, decimals);
        // Adding zero turns a rounded −0 into 0.
        return String.format(Locale.ROOT, "%." + decimals + "f", Math.rint(value * unit) / unit + 0.0);
    }

    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    public static String percent(double fraction) {
        return fixed(100 * fraction, 0) + " %";
    }

    public static String direction(Vector3 v) {
        return "(" + fixed(v.x(), 2) + ", " + fixed(v.y(), 2) + ", " + fixed(v.z(), 2) + ")";
    }

    public static String log(Signal log) {
        return "the " + role(log);
    }

    /** The subject of a finding or a setting that is about this log. */
    public static String role(Signal log) {
        return log.isReference() ? "reference" : "sensor";
    }

    /** A finding about one log. */
    public static Finding about(Signal log, CalibrationCode code, Object... message) {
        return Finding.of(code, message).about(role(log));
    }
}
