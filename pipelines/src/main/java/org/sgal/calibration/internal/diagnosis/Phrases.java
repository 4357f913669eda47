package org.sgal.calibration.internal.diagnosis;

import java.util.Locale;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.Vector3;

/** Numbers in messages, the same in every locale. */
public final class Phrases {
    private Phrases() {}

    public static String fixed(double value, int decimals) {
        double unit = Math.pow(10, decimals);
        // Adding zero turns a rounded −0 into 0.
        return String.format(Locale.ROOT, "%." + decimals + "f", Math.rint(value * unit) / unit + 0.0);
    }

    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    public static String percent(double share) {
        return fixed(100 * share, 0) + " %";
    }

    public static String direction(Vector3 v) {
        return "(" + fixed(v.x(), 2) + ", " + fixed(v.y(), 2) + ", " + fixed(v.z(), 2) + ")";
    }

    public static String log(Signal log) {
        return "the " + role(log);
    }

    /** As it stands in a flag, where the command line puts the log's name. */
    static String role(Signal log) {
        return log.isReference() ? "reference" : "sensor";
    }
}
