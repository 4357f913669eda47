package org.sgal.io.internal.log.columns;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.log.LogBuilder;

/** The units that a header may name. */
public final class Units {
    /** The unit of a column that holds a sigma's square. */
    public static final String VARIANCE = "m2";

    /** The remedy for a unit that is not known. */
    public static final String KNOWN = "write s, ms, us or ns; m, cm or mm; rad or deg; rad/s or deg/s; m/s^2 or g";

    /** In metres. */
    public static final double FOOT = 0.3048;

    /** In m/s. */
    public static final double KNOT = 1852.0 / 3600;

    private static final double STANDARD_GRAVITY = LogBuilder.STANDARD_GRAVITY;
    private static final double DEGREE = Math.PI / 180;

    private Units() {}

    /** One spelling for "m s^-2", "m/s²" and "m_s2": letters and digits alone. */
    public static String respell(String unit) {
        String plain = unit.toLowerCase(Locale.ROOT)
                .replace("°", "deg")
                .replace('²', '2')
                .replace('¹', '1')
                .replace('\u00b5', 'u')
                .replace('\u03bc', 'u')
                .replaceAll("[^\\p{L}\\d]", "");
        return plain.matches("1|unitless|none") ? "" : plain;
    }

    /**
     * The factor to SI, or to degrees for a latitude or longitude. It is 1 for no unit, and 0 for a unit that this type
     * cannot have. Stamps use {@link #stamp}.
     */
    public static double scale(ColumnType type, String unit) {
        if (unit.isEmpty()) return 1;
        return switch (type) {
            case TIME -> stamp(unit) != null || unit.matches("utc|iso|iso8601|unix") ? 1 : 0;
            case NANOSECONDS -> stamp(unit) == TimeUnit.NANOSECONDS ? 1 : 0;
            case X, Y, Z, HEIGHT, EAST, NORTH, UP, DOWN -> length(unit);
            case SIGMA_X, SIGMA_Y, SIGMA_Z, SIGMA_EAST, SIGMA_NORTH, SIGMA_HORIZONTAL ->
                unit.equals(VARIANCE) ? 1 : length(unit);
            case LATITUDE, LONGITUDE ->
                isDegreesAndMinutes(unit) ? 1 : unit.matches("1e7deg|dege7|e7") ? 1e-7 : angle(unit) / DEGREE;
            case ROLL, PITCH, YAW, HEADING, RX, RY, RZ, ANGLE_1, ANGLE_2, ANGLE_3 -> angle(unit);
            case WX, WY, WZ -> angularRate(unit);
            case VX, VY, VZ, V_EAST, V_NORTH, V_UP, V_DOWN -> speed(unit);
            case SIGMA_VX, SIGMA_VY, SIGMA_VZ, SIGMA_V_EAST, SIGMA_V_NORTH -> unit.equals(VARIANCE) ? 1 : speed(unit);
            case DATE -> unit.matches("utc|iso|iso8601|yyyymmdd") ? 1 : 0;
            case AX, AY, AZ -> acceleration(unit);
            default -> 0;
        };
    }

    static boolean isDegreesAndMinutes(String unit) {
        return unit.matches("d{2,3}m{2,}");
    }

    /** Degrees from NMEA's form, in which 4807.5 is 48° 7.5′. */
    public static double fromDegreesAndMinutes(double value) {
        return (value - value % 100) / 100 + value % 100 / 60;
    }

    /** Refuses a column whose unit its type cannot have. */
    public static void requireKnown(Columns columns, String file) throws InputException {
        for (ColumnType type : ColumnType.values()) {
            if (scale(type, columns.unit(type)) > 0 || (type.isSupplementary() && !columns.isRead(columns.cell(type))))
                continue;
            throw InputException.inFile(
                    file,
                    "the unit " + Messages.quote(columns.unit(type)) + " of column " + (columns.cell(type) + 1)
                            + " is not known for it",
                    KNOWN);
        }
    }

    public static @Nullable TimeUnit stamp(String unit) {
        return switch (unit) {
            case "s", "sec", "secs", "second", "seconds" -> TimeUnit.SECONDS;
            case "ms", "msec", "millis", "millisecond", "milliseconds" -> TimeUnit.MILLISECONDS;
            case "us", "usec", "micros", "microsecond", "microseconds" -> TimeUnit.MICROSECONDS;
            case "ns", "nsec", "nanos", "nanosecond", "nanoseconds" -> TimeUnit.NANOSECONDS;
            default -> null;
        };
    }

    private static double length(String unit) {
        return switch (unit) {
            case "m", "meter", "meters", "metre", "metres" -> 1;
            case "km" -> 1e3;
            case "cm", "centimeter", "centimeters", "centimetre", "centimetres" -> 1e-2;
            case "mm", "millimeter", "millimeters", "millimetre", "millimetres" -> 1e-3;
            case "ft", "feet" -> FOOT;
            case "um" -> 1e-6;
            case "in", "inch", "inches" -> 0.0254;
            default -> 0;
        };
    }

    private static double speed(String unit) {
        return switch (unit) {
            case "kmh", "kph" -> 1 / 3.6;
            case "mph" -> 0.44704;
            case "kn", "kt", "knots" -> KNOT;
            default -> length(unit.replaceFirst("(per|p)?(s|s1|sec)$", ""));
        };
    }

    private static double angle(String unit) {
        return switch (unit) {
            case "rad", "radian", "radians" -> 1;
            case "deg", "degree", "degrees" -> DEGREE;
            default -> 0;
        };
    }

    private static double angularRate(String unit) {
        return switch (unit) {
            case "dps" -> DEGREE;
            case "mdps" -> DEGREE / 1000;
            case "rpm" -> 6 * DEGREE;
            default -> angle(unit.replaceFirst("(per|p)?(s|s1|sec)$", ""));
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
