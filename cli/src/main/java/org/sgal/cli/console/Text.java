package org.sgal.cli.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers and names for people to read, the same in every locale. */
public final class Text {
    private Text() {}

    /** A number to so many significant digits, with no trailing zeros and an exponent if it is very small or large. */
    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -4 && exponent < Math.max(digits, 6)
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** A number with so many digits after the point. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
                : Double.toString(value);
    }

    /** Such as {@code 1 factor} or {@code 2 factors}. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** A constant as flags spell it: {@code rotation-vector} for {@code ROTATION_VECTOR}. */
    public static String spelling(Enum<?> constant) {
        return jsonName(constant).replace('_', '-');
    }

    /** A constant as JSON spells it: {@code max_iterations}. */
    public static String jsonName(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** A constant in a sentence: {@code max iterations}. */
    public static String words(Enum<?> constant) {
        return jsonName(constant).replace('_', ' ');
    }

    /** The text with control characters made visible, so that a name or a file's content cannot drive the terminal. */
    static String printable(String text) {
        return escapeControls(text, "\\x%02x");
    }

    static String escapeControls(String text, String format) {
        var escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isControl(c)) escaped.append(String.format(Locale.ROOT, format, (int) c));
            else escaped.append(c);
        }
        return escaped.toString();
    }

    /** Unicode's separators of lines and its overrides of the writing direction count too. */
    private static boolean isControl(char c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }
}
