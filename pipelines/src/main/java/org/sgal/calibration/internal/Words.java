package org.sgal.calibration.internal;

import java.util.Locale;
import org.sgal.lie.Vector3;

/** Numbers in messages, the same in every locale. */
final class Words {
    private Words() {}

    static String fixed(double value, int decimals) {
        double unit = Math.pow(10, decimals);
        // Adding zero turns a rounded −0 into 0.
        return String.format(Locale.ROOT, "%." + decimals + "f", Math.rint(value * unit) / unit + 0.0);
    }

    static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static String percent(double share) {
        return fixed(100 * share, 0) + " %";
    }

    static String direction(Vector3 v) {
        return "(" + fixed(v.x(), 2) + ", " + fixed(v.y(), 2) + ", " + fixed(v.z(), 2) + ")";
    }

    static String log(boolean reference) {
        return reference ? "the reference" : "the sensor";
    }
}
