package org.sgal.io.internal.log.columns;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One parsed name of a header: {@code qw}, {@code p_RS_R_x [m]}, {@code field.angular_velocity.z}, {@code time_ms}.
 *
 * @param type null for a column that is not read
 * @param unit as {@link Units} spells it, or empty
 */
public record ColumnName(String text, @Nullable ColumnType type, String unit) {
    private static final int LONGEST = 120;
    private static final Pattern BRACKETED_UNIT = Pattern.compile("(.*?)\\s*(?:\\[([^]]*)]|\\((.*)\\))\\s*");
    private static final Pattern TRAILING_UNIT =
            Pattern.compile("(.+?)(?:\\s+in\\s+|\\s*[_/ ]\\s*|(?<=\\p{Ll})(?=\\p{Lu}))(.+)");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Pattern ARRAY_INDEX = Pattern.compile("\\d+$");

    /** The group is the axis. EuRoC's {@code p_RS_R_x} is no angle. */
    private static final Pattern AXIS_ANGLE = Pattern.compile(
            "(?:(?:(?:actual|tcp|tool|pose|hand|ee)[_. ])*(?:r|rv|rvec|rotvec|rotation[_ ]vector|axis[_ ]angle|euler|angle))[_. ]?([xyz])");

    private static final Set<String> TIME =
            words("t ts time times stamp timestamp timestamps sec secs seconds datetime tow sow");
    private static final Set<String> NANOSECONDS = words("nsec nsecs nanosec");
    private static final Set<String> POSITION = words("p t pos position trans translation");
    private static final Set<String> QUATERNION = words("q quat quaternion ori orientation rot rotation att attitude");
    private static final Set<String> GYROSCOPE = words("w g gyr gyro gyroscope omega angular ang rate ω");
    private static final Set<String> ACCELEROMETER = words("a acc accel acceleration accelerometer");

    /** Beside a gyroscope's word they name an angular acceleration. A lone "a" there is the letter of a frame. */
    private static final Set<String> ACCELERATION = words("acc accel acceleration");

    private static final Set<String> OTHER_VECTOR = words("b bw bg ba v vel velocity m mag");
    private static final Set<String> NEUTRAL = words("field pose header transform msg angle euler");
    private static final Set<String> STATISTIC =
            words("bias cov covariance covariances std stdev stddev sigma var variance err error accuracy twist delta");

    private static final Set<String> FRAME =
            words("world map odom body base imu local global enu ned frame linear lin");

    public static ColumnName of(String text) {
        if (text.length() > LONGEST || text.matches("(?is).*units?")) return new ColumnName(text, null, "");
        Matcher bracketed = BRACKETED_UNIT.matcher(text);
        if (bracketed.matches()) {
            String unit = bracketed.group(2) != null ? bracketed.group(2) : bracketed.group(3);
            return of(text, bracketed.group(1), Units.respell(unit));
        }
        Matcher trailing = TRAILING_UNIT.matcher(text);
        for (int from = 0; trailing.region(from, text.length()).matches(); from = trailing.start(2)) {
            ColumnType type = typeOf(text.substring(0, trailing.end(1)));
            String unit = Units.respell(trailing.group(2));
            if (type != null && type.isSupplementary() && ofWholeSample(wordsOf(text)) != null) continue;
            if (type != null
                    && !unit.isEmpty()
                    && Units.scale(type, unit) > 0
                    && typeOf(text) != ColumnType.NANOSECONDS) {
                return new ColumnName(text, type, unit);
            }
        }
        return of(text, text, "");
    }

    private static ColumnName of(String text, String name, String unit) {
        ColumnType type = typeOf(name);
        if (type != null && type.isSigma() && unit.isEmpty() && SupplementaryNames.isVariance(wordsOf(name))) {
            return new ColumnName(text, type, Units.VARIANCE);
        }
        // Phones call a gyroscope's columns "X (rad/s)".
        boolean rate = Units.scale(ColumnType.WX, unit) > 0 && Units.scale(ColumnType.YAW, unit) == 0;
        if (rate && type != null && ColumnType.X.through(ColumnType.Z).contains(type))
            type = ColumnType.valueOf("W" + type);
        return new ColumnName(text, type, unit);
    }

    /**
     * The first component of the vector that this name stands for as a whole, as {@code p} and {@code q_GtoI} do.
     *
     * @return null for any other name
     */
    public @Nullable ColumnType vectorStart() {
        String word = firstWord();
        if (type == ColumnType.TIME) return null;
        if (QUATERNION.contains(word)) return ColumnType.QX;
        if (POSITION.contains(word) || word.equals("xyz")) return ColumnType.X;
        if (GYROSCOPE.contains(word)) return ColumnType.WX;
        return ACCELEROMETER.contains(word) ? ColumnType.AX : null;
    }

    /** Its words in lower case, joined by underscores, without those of a ROS message's structure. */
    public String normalized() {
        return text.length() > LONGEST ? "" : String.join("_", wordsOf(text));
    }

    /** Whether a vector's name has a word that is a unit, or an unknown word after its quantity or axis. */
    public boolean mayHideUnit() {
        if (type == null || type == ColumnType.TIME || type.isSupplementary()) return false;
        boolean named = false;
        // The capitals of p_RS_R_x are frames.
        for (String word : wordsOf(text.replaceAll("(?<=_)[A-Z]{1,2}(?=_.*[a-z])", ""))) {
            double scale = Units.scale(type, word);
            boolean quantity = word.matches("[xyz]")
                    || Stream.of(POSITION, GYROSCOPE, ACCELEROMETER, OTHER_VECTOR)
                            .anyMatch(set -> set.contains(word));
            boolean known = quantity || FRAME.contains(word) || word.matches(".|\\d+");
            if (scale > 0 ? scale != 1 : named && !known) return true;
            named |= quantity;
        }
        return false;
    }

    /** For a name such as {@code rot_x}, its meaning in a header that names no fourth component of a quaternion. */
    ColumnName asAngle() {
        int axis = ColumnType.QX.through(ColumnType.QZ).indexOf(type);
        if (axis < 0 || wordsOf(text).stream().anyMatch(word -> word.startsWith("q"))) return this;
        String last = wordsOf(text).getLast(),
                stated = unit.isEmpty() && Units.scale(ColumnType.RX, last) > 0 ? last : unit;
        return new ColumnName(text, ColumnType.RX.through(ColumnType.RZ).get(axis), stated);
    }

    /** Whether it stands for three columns that are not read, as a velocity does. */
    boolean isOtherVector() {
        return OTHER_VECTOR.contains(firstWord());
    }

    private String firstWord() {
        return WORD_BREAK.split(text, -1)[0].toLowerCase(Locale.ROOT);
    }

    private static @Nullable ColumnType typeOf(String name) {
        Matcher angle = AXIS_ANGLE.matcher(name.toLowerCase(Locale.ROOT));
        if (angle.matches()) return ColumnType.valueOf("R" + angle.group(1).toUpperCase(Locale.ROOT));
        ColumnType type = ofWholeSample(wordsOf(name));
        return type == null ? SupplementaryNames.typeOf(wordsOf(name)) : type;
    }

    private static List<String> wordsOf(String name) {
        List<String> words = new ArrayList<>();
        for (String word : WORD_BREAK.split(name, -1)) {
            String lower = word.toLowerCase(Locale.ROOT);
            if (!lower.isEmpty() && !NEUTRAL.contains(lower)) words.add(lower);
        }
        return words;
    }

    private static @Nullable ColumnType ofWholeSample(List<String> words) {
        for (String word : words) {
            if (STATISTIC.contains(ARRAY_INDEX.matcher(word).replaceFirst(""))) return null;
        }
        if (words.isEmpty()) return null;
        String last = words.get(words.size() - 1);
        if (NANOSECONDS.contains(last) && (words.size() == 1 || words.contains("stamp"))) return ColumnType.NANOSECONDS;
        if (TIME.contains(last)) return ColumnType.TIME;
        if (last.matches("roll|pitch|yaw|r[1-3][1-3]")) return ColumnType.valueOf(last.toUpperCase(Locale.ROOT));
        for (int i = words.size() - 1; i >= 0; i--) {
            if (words.get(i).matches("[xyzw]"))
                return component(words, words.remove(i).charAt(0));
        }
        char axis = last.charAt(last.length() - 1);
        words.set(words.size() - 1, last.substring(0, last.length() - 1));
        // q0 is the scalar by convention. q1 to q3 are ambiguous unless q0 is there too.
        if (axis == '0' && QUATERNION.contains(words.get(0))) return ColumnType.QW;
        return "xyzw".indexOf(axis) >= 0 ? component(words, axis) : null;
    }

    /** The first word that names a quantity decides, because EuRoC's names go on with the letters of frames. */
    private static @Nullable ColumnType component(List<String> words, char axis) {
        String suffix = String.valueOf(Character.toUpperCase(axis));
        if (words.isEmpty()) return axis == 'w' ? ColumnType.QW : ColumnType.valueOf(suffix);
        for (String word : words) {
            if (QUATERNION.contains(word) && !words.contains("rate")) return ColumnType.valueOf("Q" + suffix);
            if (axis == 'w' || OTHER_VECTOR.contains(word)) return null;
            if (POSITION.contains(word)) return ColumnType.valueOf(suffix);
            if (GYROSCOPE.contains(word))
                return Collections.disjoint(words, ACCELERATION) ? ColumnType.valueOf("W" + suffix) : null;
            if (ACCELEROMETER.contains(word)) return ColumnType.valueOf("A" + suffix);
        }
        return null;
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }
}
