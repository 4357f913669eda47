package org.sgal.io.internal.log.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.Row;

/**
 * The line above the data that names the most columns.
 *
 * @param line 0 if there is none, or if the names come from the options
 */
public record Header(List<ColumnName> names, long line) {
    /** A line of a file, with its number. */
    public record Line(String text, long number) {}

    /** In the order of preference: a comma beside any other delimiter is a decimal mark. */
    public static final List<Delimiter> DELIMITERS = List.of(
            Delimiter.SEMICOLON,
            Delimiter.BAR,
            Delimiter.TAB,
            Delimiter.COMMA_AND_BLANK,
            Delimiter.COMMA,
            Delimiter.BLANKS);

    public static final Header NONE = new Header(List.of(), 0);

    private static final int FEWEST_NAMES = 4;
    private static final int NAMES_OF_A_SAMPLE = 7;

    /** With a label after it, as in "# format: t x y z". The group is a cell's opening quote. */
    private static final Pattern COMMENT_MARK = Pattern.compile("^ *(\"?)(?:[#%]++|//) *+(?:\\w{1,20}: ++)?");

    /**
     * Looks through the lines above the data. A row of units right below the names belongs to them.
     *
     * @param rowWidths the numbers of cells that the first row of data has with each delimiter
     */
    public static Header find(List<Line> above, Set<Integer> rowWidths) {
        Header best = NONE;
        for (int i = 0; i < above.size(); i++) {
            Header header = unlessProse(above.get(i), rowWidths);
            if ((header.names.size() < FEWEST_NAMES && header.understood() < FEWEST_NAMES - 1)
                    || header.understood() < best.understood()) continue;
            best = i + 1 < above.size() ? header.withUnits(above.get(i + 1).text()) : header;
        }
        return best;
    }

    public static Header parse(String text, long line) {
        Header best = NONE;
        for (Delimiter delimiter : DELIMITERS) {
            List<ColumnName> names = new ArrayList<>();
            for (String cell : cells(text, delimiter)) names.add(ColumnName.of(cell));
            Header header = new Header(withAngles(withScalarFirstQuaternion(names)), line);
            // Blanks also cut names such as "pos x" apart, so they must explain more than any other delimiter does.
            boolean finer =
                    names.size() > best.names.size() && (delimiter != Delimiter.BLANKS || best.names.size() < 2);
            if (header.understood() > best.understood() || (header.understood() == best.understood() && finer))
                best = header;
        }
        return best;
    }

    /** Whether a line names enough columns to outrank any format that is recognized by the shape of its rows. */
    public static boolean namesColumns(String line) {
        return parse(line, 0).understood() >= FEWEST_NAMES - 1;
    }

    /** The number of different types among the names. */
    public long understood() {
        return names.stream()
                .map(ColumnName::type)
                .filter(type -> type != null)
                .distinct()
                .count();
    }

    /** A copy without one name. */
    public Header without(int cell) {
        List<ColumnName> rest = new ArrayList<>(names);
        rest.remove(cell);
        return new Header(rest, line);
    }

    /** A copy with the names one column further right. */
    public Header afterIndexColumn() {
        List<ColumnName> shifted = new ArrayList<>(names);
        shifted.add(0, ColumnName.of(""));
        return new Header(shifted, line);
    }

    /**
     * Titles and comments have words such as "time" and "x" too. A line counts as a header only if most of its names
     * are known, if it is delimited like a table's row, or if it has a name for each cell and starts like a sample.
     */
    private static Header unlessProse(Line line, Set<Integer> rowWidths) {
        Header header = parse(line.text(), line.number());
        long understood = header.understood();
        if (understood >= NAMES_OF_A_SAMPLE || 2 * understood > header.names.size()) return header;
        if (understood >= FEWEST_NAMES - 1
                && rowWidths.contains(header.names.size())
                && header.names.getFirst().type() == ColumnType.TIME
                && header.names.subList(1, 3).stream().allMatch(name -> name.type() != null)) return header;
        long marks = line.text().chars().filter(c -> ",;\t".indexOf(c) >= 0).count();
        if (marks >= NAMES_OF_A_SAMPLE - 1) return header;
        if (COMMENT_MARK.matcher(line.text()).lookingAt()) return NONE;
        if (understood >= FEWEST_NAMES - 1 && marks + 1 == header.names.size()) return header;
        return new Header(
                header.names.stream()
                        .map(name -> new ColumnName(name.text(), null, ""))
                        .toList(),
                line.number());
    }

    private Header withUnits(String text) {
        for (Delimiter delimiter : DELIMITERS) {
            List<String> units = cells(text, delimiter);
            List<ColumnName> merged = new ArrayList<>(names);
            int stated = 0, found = 0;
            for (int k = 0; k < Math.min(units.size(), names.size()); k++) {
                ColumnName name = names.get(k);
                String unit = Units.respell(units.get(k));
                if (name.type() == null || unit.isEmpty() || !name.unit().isEmpty()) continue;
                merged.set(k, new ColumnName(name.text(), name.type(), unit));
                stated++;
                if (Units.scale(name.type(), unit) > 0) found++;
            }
            if (units.size() > 1 && found > 0 && found >= Math.min(3, stated)) return new Header(merged, line);
        }
        return this;
    }

    private static List<String> cells(String text, Delimiter delimiter) {
        Row row = new Row("");
        row.reset(COMMENT_MARK.matcher(text).replaceFirst("$1"), 0);
        row.begin(delimiter);
        List<String> cells = new ArrayList<>();
        int openBrackets = 0;
        for (int k = 0; k < row.splitUpTo(Limits.COLUMNS); k++) {
            String cell = row.text(k);
            boolean unit = openBrackets > 0 || cell.startsWith("[") || cell.startsWith("(");
            if (delimiter == Delimiter.BLANKS && unit && !cells.isEmpty()) {
                cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + cell);
            } else {
                cells.add(cell);
            }
            openBrackets += (cell.contains("[") || cell.contains("(") ? 1 : 0)
                    - (cell.contains("]") || cell.contains(")") ? 1 : 0);
        }
        return cells;
    }

    /** Gives q1, q2 and q3 their types if q0 is there too. An array that goes on to 4 is no quaternion. */
    private static List<ColumnName> withScalarFirstQuaternion(List<ColumnName> names) {
        List<String> texts =
                names.stream().map(name -> name.text().toLowerCase(Locale.ROOT)).toList();
        for (int k = 0; k < names.size(); k++) {
            if (names.get(k).type() != ColumnType.QW || !texts.get(k).contains("0")) continue;
            if (texts.contains(withIndex(texts.get(k), 4))) {
                names.set(k, new ColumnName(names.get(k).text(), null, ""));
                continue;
            }
            for (int axis = 0; axis < 3; axis++) {
                int at = texts.indexOf(withIndex(texts.get(k), 1 + axis));
                ColumnType type = ColumnType.QX.through(ColumnType.QZ).get(axis);
                if (at >= 0 && names.get(at).type() == null)
                    names.set(at, new ColumnName(names.get(at).text(), type, ""));
            }
        }
        return names;
    }

    private static List<ColumnName> withAngles(List<ColumnName> names) {
        if (names.stream().anyMatch(name -> name.type() == ColumnType.QW)) return names;
        return names.stream().map(ColumnName::asAngle).toList();
    }

    private static String withIndex(String firstOfArray, int index) {
        int zero = firstOfArray.lastIndexOf('0');
        return firstOfArray.substring(0, zero) + index + firstOfArray.substring(zero + 1);
    }
}
