package org.sgal.io.internal.log;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The units that a header may name. */
final class Units {
    private static final double STANDARD_GRAVITY = 9.80665;
    private static final double DEGREE = Math.PI / 180;

    private Units() {}

    /** One spelling for "m s^-2", "m/s²" and "m_s2": letters and digits alone. */
    static String respell(String unit) {
        String plain = unit.toLowerCase(Locale.ROOT)
                .replace("°", "deg")
                .replace('²', '2')
                .replace('¹', '1')
                .replace('\u00b5', 'u')
                .replace('\u03bc', 'u')
                .replaceAll("[^\\p{L}\\d]", "");
        return plain.matches("1|unitless|none") ? "" : plain;
    }

    /** The factor to SI, which is 1 for no unit and 0 for one that this role cannot have. Stamps have {@link #stamp}. */
    static double scale(Role role, String unit) {
        if (unit.isEmpty()) return 1;
        return switch (role) {
            case TIME -> stamp(unit) != null || unit.matches("utc|iso|iso8601|unix") ? 1 : 0;
            case NANOSECONDS -> stamp(unit) == TimeUnit.NANOSECONDS ? 1 : 0;
            case X, Y, Z -> length(unit);
            case ROLL, PITCH, YAW -> angle(unit);
            case WX, WY, WZ -> unit.equals("dps") ? DEGREE : angle(unit.replaceFirst("(per|p)?(s|s1|sec)$", ""));
            case AX, AY, AZ -> acceleration(unit);
            default -> 0;
        };
    }

    static @Nullable TimeUnit stamp(String unit) {
        return switch (unit) {
            case "s", "sec", "secs", "second", "seconds" -> TimeUnit.SECONDS;
            case "ms", "msec", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
            case "us", "usec", "micros", "microseconds" -> TimeUnit.MICROSECONDS;
            case "ns", "nsec", "nanos", "nanoseconds" -> TimeUnit.NANOSECONDS;
            default -> null;
        };
    }

    private static double length(String unit) {
        return switch (unit) {
            case "m", "meter", "meters", "metre", "metres" -> 1;
            case "km" -> 1e3;
            case "cm" -> 1e-2;
            case "mm" -> 1e-3;
            case "ft" -> 0.3048;
            case "in" -> 0.0254;
            default -> 0;
        };
    }

    private static double angle(String unit) {
        return switch (unit) {
            case "rad", "radian", "radians" -> 1;
            case "deg", "degree", "degrees" -> DEGREE;
            default -> 0;
        };
    }

    private static double acceleration(String unit) {
        return switch (unit) {
            case "ms2", "mss", "mps2", "msec2" -> 1;
            case "g" -> STANDARD_GRAVITY;
            case "mg" -> STANDARD_GRAVITY / 1000;
            default -> 0;
        };
    }
}
