package org.sgal.io.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;

/**
 * Reads decimal numbers from bytes to the nearest double, with a point or a comma as the decimal mark. One parser
 * serves one file, because only the file's other numbers can show whether "1,250" has three decimals or is a thousand.
 */
final class NumberParser {
    private static final int MAX_EXACT_DIGITS = 19;
    private static final int MAX_EXPONENT = 100_000;

    /** What the file has shown of one mark. */
    private static final class Mark {
        boolean isDecimal;
        long doubtfulLine;
        String doubtfulNumber = "";
    }

    /** Loaded only when a file groups its digits. */
    private static final class Grouped {
        static final Pattern BY_COMMAS = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,8}(\\.\\d+)?");
        static final Pattern BY_POINTS = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,8},\\d+");
        static final Pattern BY_BLANKS = Pattern.compile("[-+]?[1-9]\\d{0,2}([ '\u2019]\\d{3}){1,8}([.,]\\d+)?");
    }

    private final Mark point = new Mark();
    private final Mark comma = new Mark();

    /** Returns NaN for what is not a number, and an infinity for one that is too large. */
    double parse(byte[] text, int from, int to, long line) {
        if (from == to || to - from > Limits.NUMBER_LENGTH) return Double.NaN;
        boolean negative = text[from] == '-';
        int first = negative || text[from] == '+' ? from + 1 : from;
        long digits = 0;
        int mark = -1;
        int at = first;
        for (; at < to; at++) {
            int c = text[at];
            if (c >= '0' && c <= '9') digits = 10 * digits + (c - '0');
            else if ((c == '.' || c == ',') && mark < 0) mark = at;
            else break;
        }
        int digitCount = at - first - (mark < 0 ? 0 : 1);
        if (digitCount == 0) return Double.NaN;
        int exponent = mark < 0 ? 0 : mark + 1 - at;
        if (at < to) {
            int written = exponentAt(text, at, to);
            if (written == Integer.MIN_VALUE) return parseGrouped(ascii(text, from, to));
            exponent += written;
        }
        if (mark >= 0 && (text[mark] == ',' || !point.isDecimal)) {
            if (text[mark] == ',' && (mark == first || mark + 1 == at)) return Double.NaN;
            boolean couldGroup = to - mark == 4 && at == to && mark > first && mark - first <= 3 && text[first] != '0';
            note(text[mark] == ',' ? comma : point, couldGroup, text, from, to, line);
        }
        if (digitCount > MAX_EXACT_DIGITS) digitCount -= leadingZeros(text, first, at);
        double value = digitCount <= MAX_EXACT_DIGITS ? Decimals.toDouble(digits, exponent) : Double.NaN;
        if (Double.isNaN(value)) return Double.parseDouble(plain(ascii(text, from, to)));
        return negative ? -value : value;
    }

    /** Respells a number that {@link #parse} accepts as Java reads it. */
    static String plain(String number) {
        int comma = number.lastIndexOf(',');
        boolean commaIsDecimal = comma > number.lastIndexOf('.') && comma == number.indexOf(',');
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < number.length(); i++) {
            char c = number.charAt(i);
            if (c == (commaIsDecimal ? ',' : '.')) plain.append('.');
            else if (Character.isLetter(c)) plain.append('e');
            else if (c == '-' || (c >= '0' && c <= '9')) plain.append(c);
        }
        return plain.toString();
    }

    void requireClearDecimalMarks(String file) throws InputException {
        boolean commaInDoubt = comma.doubtfulLine > 0 && !comma.isDecimal;
        boolean pointInDoubt = point.doubtfulLine > 0 && !point.isDecimal && comma.isDecimal;
        if (!commaInDoubt && !pointInDoubt) return;
        Mark mark = commaInDoubt ? comma : point;
        throw InputException.atLine(
                file,
                mark.doubtfulLine,
                "'" + mark.doubtfulNumber + "' is ambiguous: its " + (commaInDoubt ? "comma" : "point")
                        + " may mark decimals or thousands",
                "save the file with one decimal mark and no thousands separators");
    }

    private static void note(Mark mark, boolean couldGroup, byte[] text, int from, int to, long line) {
        if (!couldGroup) {
            mark.isDecimal = true;
        } else if (mark.doubtfulLine == 0) {
            mark.doubtfulLine = line;
            mark.doubtfulNumber = ascii(text, from, to);
        }
    }

    /** Reads "e-05", or Fortran's "D-05", up to the end of the cell. Anything else gives the least int. */
    private static int exponentAt(byte[] text, int at, int to) {
        int letter = text[at] | 0x20;
        if ((letter != 'e' && letter != 'd') || ++at == to) return Integer.MIN_VALUE;
        boolean negative = text[at] == '-';
        if ((negative || text[at] == '+') && ++at == to) return Integer.MIN_VALUE;
        int exponent = 0;
        for (; at < to; at++) {
            if (text[at] < '0' || text[at] > '9') return Integer.MIN_VALUE;
            exponent = Math.min(10 * exponent + text[at] - '0', MAX_EXPONENT);
        }
        return negative ? -exponent : exponent;
    }

    /** "1.234.567" is not taken: spreadsheets make it of 1.234567 by mistake, and the true value is gone. */
    private static double parseGrouped(String number) {
        boolean grouped = Grouped.BY_COMMAS.matcher(number).matches()
                || Grouped.BY_POINTS.matcher(number).matches()
                || Grouped.BY_BLANKS.matcher(number).matches();
        return grouped ? Double.parseDouble(plain(number)) : Double.NaN;
    }

    private static int leadingZeros(byte[] text, int from, int to) {
        int zeros = 0;
        for (int at = from; at < to && text[at] <= '0'; at++) {
            if (text[at] == '0') zeros++;
        }
        return zeros;
    }

    private static String ascii(byte[] text, int from, int to) {
        return new String(text, from, to - from, StandardCharsets.UTF_8);
    }
}
