package org.sgal.io.internal.log.columns;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of the columns that count only in a log with less than whole poses. See {@link ColumnType#isSupplementary}. */
final class SupplementaryNames {
    private static final Pattern SOURCE = Pattern.compile("^((gps|gnss|fix|utm|enu|ned|local|odom|pos|position)_)+");
    private static final String SIGMA = "s|sd|std|stdev|stddev|sig|sigma|σ";
    private static final Pattern VARIANCE =
            Pattern.compile("(.*_)?(var|variance|cov|covariance)[_\\d].*|.*_var(iance)?");

    private static final List<Map.Entry<Pattern, ColumnType>> NAMES = List.of(
            name("lat|latitude", ColumnType.LATITUDE),
            name("lon|lng|long|longitude", ColumnType.LONGITUDE),
            name(
                    "(ellipsoid(al)?_)?(h|hgt|alt|altitude|height|ele|elevation)(_above)?(_wgs84)?(_?ellipsoid|_hae|_msl|_sea_level)?",
                    ColumnType.HEIGHT),
            name("e|east|easting", ColumnType.EAST),
            name("n|north|northing", ColumnType.NORTH),
            name("u|up", ColumnType.UP),
            name("d|down", ColumnType.DOWN),
            name("theta|th|θ|psi|heading", ColumnType.HEADING),
            name("a|alpha|(a|ang|angle|euler|r|rot)_?1", ColumnType.ANGLE_1),
            name("b|beta|(a|ang|angle|euler|r|rot)_?2", ColumnType.ANGLE_2),
            name("c|gamma|(a|ang|angle|euler|r|rot)_?3", ColumnType.ANGLE_3),
            name("status_status", ColumnType.FIX_STATUS),
            name("covariance_type", ColumnType.COVARIANCE_TYPE),
            name("(utc_)?date(_utc)?|day", ColumnType.DATE),
            name("(gps)?week(_number)?|wn", ColumnType.WEEK),
            name("x_dot", ColumnType.VX),
            name("y_dot", ColumnType.VY),
            name("z_dot", ColumnType.VZ),
            name(velocity("e|east"), ColumnType.V_EAST),
            name(velocity("n|north"), ColumnType.V_NORTH),
            name(velocity("u|up"), ColumnType.V_UP),
            name(velocity("d|down"), ColumnType.V_DOWN),
            name("vel(ocity)?(_ned)?_valid", ColumnType.VELOCITY_VALID),
            name(spread(velocity("e|east")), ColumnType.SIGMA_V_EAST),
            name(spread(velocity("n|north")), ColumnType.SIGMA_V_NORTH),
            name(spread("x_dot"), ColumnType.SIGMA_VX),
            name(spread("y_dot"), ColumnType.SIGMA_VY),
            name(spread("z_dot|" + velocity("u|up|d|down")), ColumnType.SIGMA_VZ),
            name(spread("x") + "|covariance_?0(_0)?", ColumnType.SIGMA_X),
            name(spread("y") + "|covariance_?(4|1_1)", ColumnType.SIGMA_Y),
            name(spread("z|u|up|d|down|v|alt|altitude|height") + "|covariance_?(8|2_2)", ColumnType.SIGMA_Z),
            name("epv|v_?acc|vertical_accuracy", ColumnType.SIGMA_Z),
            name(spread("e|east|lon|longitude"), ColumnType.SIGMA_EAST),
            name(spread("n|north|lat|latitude"), ColumnType.SIGMA_NORTH),
            name("eph|h_?acc|horizontal_accuracy|sigma", ColumnType.SIGMA_HORIZONTAL));

    private SupplementaryNames() {}

    /** @param words in lower case */
    static @Nullable ColumnType typeOf(List<String> words) {
        String name = String.join("_", words);
        // A pose's covariance has six rows, so only a position's is known by its entries.
        if (name.startsWith("covariance")) return null;
        // "N/S" is a hemisphere, and not the sigma of north.
        if (name.equals("n_s")) return null;
        String bare = SOURCE.matcher(name).replaceFirst("");
        for (Map.Entry<Pattern, ColumnType> known : NAMES) {
            if (known.getKey().matcher(bare).matches()) return known.getValue();
        }
        return null;
    }

    /** Whether a name with a sigma's type stands for its square. */
    static boolean isVariance(List<String> words) {
        return VARIANCE.matcher(String.join("_", words)).matches();
    }

    private static String velocity(String axes) {
        return "(v|vel|velocity)_?(" + axes + ")|(" + axes + ")_(vel|velocity)";
    }

    private static String spread(String axes) {
        return "((" + SIGMA + ")_?|(var|variance)_)(" + axes + ")|(" + axes + ")_(" + SIGMA + "|var|variance)";
    }

    private static Map.Entry<Pattern, ColumnType> name(String pattern, ColumnType type) {
        return Map.entry(Pattern.compile(pattern), type);
    }
}
