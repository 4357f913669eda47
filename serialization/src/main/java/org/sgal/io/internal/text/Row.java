package org.sgal.io.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;

/**
 * One line and its cells, as places in the reader's bytes. Cells may be quoted and padded, and a {@code #} after a
 * blank starts a comment. Cells count from 0 here and fields from 1 in messages.
 */
public final class Row {
    private static final byte DOS_END_OF_FILE = 0x1a;

    private final String file;
    private final NumberParser numbers = new NumberParser();
    private byte[] bytes = new byte[0];
    private int start;
    private int end;
    private int paddedEnd;
    private long line;

    private Delimiter delimiter = Delimiter.BLANKS;
    private int cursor;
    private int count;
    private int[] bounds = new int[160];

    public Row(String file) {
        this.file = file;
    }

    /** Makes this the row of a line that was kept as text. */
    public void reset(String text, long lineNumber) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        reset(encoded, 0, encoded.length, lineNumber);
    }

    void reset(byte[] source, int from, int to, long lineNumber) {
        bytes = source;
        line = lineNumber;
        start = from;
        end = to;
        paddedEnd = to;
        while (end > start && isPadding(bytes[end - 1])) end--;
        while (start < end && bytes[start] == ' ') start++;
        // A spreadsheet that took the whole line for one cell saves it in quotes.
        if (end - start >= 2 && bytes[start] == '"' && closingQuote(start) == end - 1) {
            start++;
            paddedEnd = --end;
        }
        begin(Delimiter.BLANKS);
    }

    public long line() {
        return line;
    }

    /** Whether there is nothing but delimiters and empty quotes. */
    boolean isEmpty() {
        for (int i = start; i < end; i++) {
            if (!isPadding(bytes[i]) && bytes[i] != '"') return false;
        }
        return true;
    }

    /** Whether the line starts with {@code #}, {@code %}, {@code //} or the fence of a Markdown block. */
    public boolean isComment() {
        int at = start;
        while (at < end && (isBlank(bytes[at]) || bytes[at] == '"')) at++;
        if (at == end) return false;
        if (bytes[at] == '#') return !isSpreadsheetError(at);
        return bytes[at] == '%' || bytes[at] == '`' || (bytes[at] == '/' && at + 1 < end && bytes[at + 1] == '/');
    }

    /** The delimiter that follows the line's first word. */
    public Delimiter firstDelimiter() {
        int at = start;
        while (at < end && isBlank(bytes[at])) at++;
        while (at < end && !isPadding(bytes[at])) at++;
        while (at < end && isBlank(bytes[at])) at++;
        if (at == end) return Delimiter.BLANKS;
        return bytes[at] == ',' ? Delimiter.COMMA : bytes[at] == ';' ? Delimiter.SEMICOLON : Delimiter.BLANKS;
    }

    /** Forgets the cells, to find them again with {@link #splitUpTo}. */
    public void begin(Delimiter between) {
        delimiter = between;
        cursor = start;
        count = 0;
    }

    /** Finds all cells and returns their number. */
    public int split(Delimiter between) {
        begin(between);
        return splitUpTo(Integer.MAX_VALUE);
    }

    /** Goes on until there are {@code cells} cells or the line ends, and returns their number. */
    public int splitUpTo(int cells) {
        while (count < cells && cursor < end) {
            if (delimiter == Delimiter.BLANKS) nextWord();
            else nextDelimited();
        }
        return count;
    }

    /** Forgets the first cell, such as a spreadsheet's row number. */
    public void dropFirstCell() {
        dropFirstCells(1);
    }

    /** Forgets so many cells at the start, such as a record that was read. */
    public void dropFirstCells(int cells) {
        count -= cells;
        System.arraycopy(bounds, 2 * cells, bounds, 0, 2 * count);
    }

    public int count() {
        return count;
    }

    /** The delimiters after the last cell. They are stray, or stand for cells that were left empty. */
    public int delimitersAtEnd() {
        int delimiters = 0;
        for (int i = end; i < paddedEnd && delimiter != Delimiter.BLANKS; i++) {
            if (bytes[i] == delimiter.symbol) delimiters++;
        }
        return delimiters;
    }

    /** Whether the part of the line that is not split yet equals {@code text}. */
    public boolean restEquals(byte[] text) {
        return Arrays.equals(bytes, Math.min(cursor, end), end, text, 0, text.length);
    }

    /** The part of the line that is not split yet. */
    public byte[] rest() {
        return Arrays.copyOfRange(bytes, Math.min(cursor, end), end);
    }

    public String text() {
        return new String(bytes, start, paddedEnd - start, StandardCharsets.UTF_8);
    }

    public String text(int cell) {
        return new String(bytes, bounds[2 * cell], length(cell), StandardCharsets.UTF_8);
    }

    public int length(int cell) {
        return bounds[2 * cell + 1] - bounds[2 * cell];
    }

    /** Whether the cell is {@code upperCase} in any letter case. */
    public boolean isWord(int cell, String upperCase) {
        if (length(cell) != upperCase.length()) return false;
        for (int i = 0, at = bounds[2 * cell]; i < upperCase.length(); i++, at++) {
            int c = bytes[at] >= 'a' && bytes[at] <= 'z' ? bytes[at] - ('a' - 'A') : bytes[at];
            if (c != upperCase.charAt(i)) return false;
        }
        return true;
    }

    /** The cell as a number, or NaN. This has no effect on {@link #requireClearDecimalMarks}. */
    public double peek(int cell) {
        return new NumberParser().parse(bytes, bounds[2 * cell], bounds[2 * cell + 1], line);
    }

    public boolean isNumber(int cell) {
        return !Double.isNaN(peek(cell));
    }

    /** The cell as a finite number. */
    public double number(int cell) throws InputException {
        double value = numbers.parse(bytes, bounds[2 * cell], bounds[2 * cell + 1], line);
        if (Math.abs(value) <= Limits.MAGNITUDE) return value;
        if (Double.isFinite(value)) throw cellError(cell, "is beyond the limit of 1e40", "check the value");
        throw cellError(cell, "is not a finite number", "correct the value or remove the line");
    }

    /** The cell as an unsigned 64-bit integer. */
    public long id(int cell) throws InputException {
        int from = bounds[2 * cell];
        int to = bounds[2 * cell + 1];
        long id = 0;
        int at = from;
        for (; at < to && at - from < 18 && bytes[at] >= '0' && bytes[at] <= '9'; at++) id = 10 * id + bytes[at] - '0';
        return at == to && to > from ? id : unusualId(cell);
    }

    /** Call at the end of the file: only then is it known whether "1,250" could be meant as a thousand and more. */
    public void requireClearDecimalMarks() throws InputException {
        numbers.requireClearDecimalMarks(file);
    }

    public InputException error(Object problem, Object remedy) {
        return InputException.of(file, line, problem, remedy);
    }

    /** An error that reads "field 3 ('text') " and then {@code predicate}. */
    public InputException cellError(int cell, String predicate, Object remedy) {
        if (length(cell) == 0) return error("field " + (cell + 1) + " is empty", "fill it in or remove the line");
        return error("field " + (cell + 1) + " (" + Messages.quote(text(cell)) + ") " + predicate, remedy);
    }

    /** "#DIV/0!" or "#N/A" before more numbers is a damaged first cell, and its row must not vanish as a comment. */
    private boolean isSpreadsheetError(int hash) {
        int to = hash + 1;
        while (to < end && !isPadding(bytes[to]) && bytes[to] != '"') to++;
        String word = new String(bytes, hash, to - hash, StandardCharsets.UTF_8);
        boolean error = word.equals("#N/A")
                || word.equals("#NV")
                || (word.length() > 3 && (word.endsWith("!") || word.endsWith("?")));
        while (to < end && (isPadding(bytes[to]) || bytes[to] == '"')) to++;
        return error && to < end && (Character.isDigit(bytes[to]) || bytes[to] == '-' || bytes[to] == '#');
    }

    private long unusualId(int cell) throws InputException {
        try {
            return Long.parseUnsignedLong(text(cell));
        } catch (NumberFormatException e) {
            // Tools that hold everything as doubles write "12.0", which is safe only while no digit can be lost.
            double value = numbers.parse(bytes, bounds[2 * cell], bounds[2 * cell + 1], line);
            if (value >= 0 && value < 1e9 && value == Math.rint(value)) return (long) value;
            throw cellError(cell, "is not an id", "write a whole number from 0 to 18446744073709551615 in full");
        }
    }

    private void nextWord() {
        byte[] text = bytes;
        int from = cursor;
        while (from < end && isBlank(text[from])) from++;
        if (from == end || (text[from] == '#' && !isSpreadsheetError(from))) {
            cursor = end;
            return;
        }
        int closing = isQuote(text[from]) ? closingQuote(from) : -1;
        if (closing >= 0 && (closing + 1 == end || isBlank(text[closing + 1]))) {
            addTrimmed(from + 1, closing);
            cursor = closing + 1;
            return;
        }
        int to = wordEnd(from);
        if (to - from == 10 && isDateBeforeTime(from)) to = wordEnd(to + 1);
        add(from, to);
        cursor = to;
    }

    private int wordEnd(int from) {
        byte[] text = bytes;
        for (int i = from, to = end; i < to; i++) {
            if (text[i] <= ' ' && isBlank(text[i])) return i;
        }
        return end;
    }

    /** "2024-01-26 15:21:10" is one cell, blank and all. */
    private boolean isDateBeforeTime(int at) {
        return at + 13 < end && bytes[at + 13] == ':' && bytes[at + 10] == ' ' && bytes[at + 7] == bytes[at + 4];
    }

    private void nextDelimited() {
        int from = cursor;
        while (from < end && bytes[from] == ' ') from++;
        if (from + 1 < end && bytes[from] == '=' && bytes[from + 1] == '"') from++; // Excel's way to keep digits.
        int closing = from < end && isQuote(bytes[from]) ? closingQuote(from) : -1;
        int to = Math.max(from, closing);
        while (to < end && !separatesAt(to) && !(bytes[to] == '#' && to > from && isBlank(bytes[to - 1]))) to++;
        cursor = to < end && bytes[to] == '#' ? end : to + 1;
        while (to > from && isBlank(bytes[to - 1])) to--;
        if (closing >= 0 && closing == to - 1) addTrimmed(from + 1, closing);
        else addTrimmed(from, to);
    }

    private boolean separatesAt(int at) {
        if (bytes[at] != delimiter.symbol) return false;
        return delimiter != Delimiter.COMMA_AND_BLANK || (at + 1 < end && isBlank(bytes[at + 1]));
    }

    /** The place of the quote that closes the one at {@code open}, or -1. A doubled quote stands for itself. */
    private int closingQuote(int open) {
        int at = open + 1;
        while (at < end) {
            if (bytes[at] != bytes[open]) at++;
            else if (at + 1 < end && bytes[at + 1] == bytes[open]) at += 2;
            else return at;
        }
        return -1;
    }

    private void addTrimmed(int from, int to) {
        while (from < to && isBlank(bytes[from])) from++;
        while (to > from && isBlank(bytes[to - 1])) to--;
        add(from, to);
    }

    private void add(int from, int to) {
        if (2 * count == bounds.length) bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        bounds[2 * count] = from;
        bounds[2 * count + 1] = to;
        count++;
    }

    private static boolean isQuote(byte b) {
        return b == '"' || b == '\'';
    }

    private static boolean isBlank(byte b) {
        return b == ' ' || b == '\t';
    }

    private static boolean isPadding(byte b) {
        return isBlank(b) || b == ',' || b == ';' || b == DOS_END_OF_FILE;
    }
}
