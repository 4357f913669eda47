package org.sgal.io.internal.log.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.log.columns.Header.Line;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.LineReader;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;

/** A file as a header and rows of equal width. Its first rows are read ahead, to infer what the columns hold. */
final class LogTable {
    private static final int SAMPLE_ROWS = 200;
    private static final int SAMPLE_CHARACTERS = 1 << 20;
    private static final int LINES_KEPT_ABOVE = 50;
    private static final int LONGEST_HEADER = 1 << 15;
    private static final int MAX_TITLE_LINES = 1000;

    /** What programs write where a number should be. It marks a row as data, though it is an error if it is used. */
    private static final Pattern NO_NUMBER = Pattern.compile("(?i)[-+]?(nan|inf|infinity)|n/?a|null|none|#.+");

    private final String file;
    private final LineReader lines;
    private final Row row;
    private final int fewestNumbers;
    private final List<Line> above = new ArrayList<>();
    private final List<Row> sample = new ArrayList<>();
    private final List<Line> unread = new ArrayList<>();
    private final Header header;
    private Delimiter delimiter = Delimiter.BLANKS;
    private int width;
    private int paddedWidth;
    private int rows;
    private long bareStamps;

    /** Reads up to the first line with at least so many numbers, and a sample from there. */
    LogTable(Source source, int fewestNumbers, Warnings warnings) throws IOException {
        this.file = source.name();
        this.lines = new LineReader(source, warnings);
        this.row = lines.row();
        this.fewestNumbers = fewestNumbers;
        skipToData();
        header = Header.find(above, Header.DELIMITERS.stream().map(row::split).collect(Collectors.toSet()));
        chooseDelimiter();
        int characters = 0;
        do {
            Line line = new Line(row.text(), row.line());
            Row kept = new Row(file);
            kept.reset(line.text(), line.number());
            split(kept);
            sample.add(kept);
            unread.add(line);
            characters += line.text().length();
        } while (sample.size() < SAMPLE_ROWS && characters < SAMPLE_CHARACTERS && nextDataLine());
    }

    String file() {
        return file;
    }

    Header header() {
        return header;
    }

    /** The last titles and comments above the data. */
    List<Line> above() {
        return above;
    }

    /** The unit in the line right above a single column, or the empty string. */
    String unitAbove() {
        return above.isEmpty()
                ? ""
                : ColumnName.of(above.get(above.size() - 1).text()).unit();
    }

    /** The first rows, split. There is at least one. */
    List<Row> sample() {
        return sample;
    }

    /** The rows above the data with a stamp and only empty cells, as a receiver writes before its first fix. */
    long bareStamps() {
        return bareStamps;
    }

    int width() {
        return width;
    }

    boolean isCommaSeparated() {
        return delimiter == Delimiter.COMMA || delimiter == Delimiter.COMMA_AND_BLANK;
    }

    /** Whether the first column is empty or counts the rows. */
    boolean startsWithIndex() {
        if (sample.stream().allMatch(data -> data.length(0) == 0)) return true;
        double first = sample.get(0).peek(0);
        for (int i = 0; i < sample.size(); i++) {
            if (sample.get(i).peek(0) != Math.rint(first) + i) return false;
        }
        return true;
    }

    /** The row that {@link #next} fills. */
    Row row() {
        return row;
    }

    /** Moves to the next row of data, starting with the sample's. */
    boolean next() throws IOException {
        if (rows < unread.size()) {
            row.reset(unread.get(rows).text(), unread.get(rows).number());
        } else if (!nextDataLine()) {
            row.requireClearDecimalMarks();
            return false;
        }
        Limits.requireRoom(file, ++rows);
        split(row);
        return true;
    }

    private boolean nextDataLine() throws IOException {
        while (lines.next()) {
            if (!row.isComment() && !repeatsHeader()) return true;
        }
        return false;
    }

    /** Files that were joined keep their headers. */
    private boolean repeatsHeader() {
        for (Line line : above) {
            if (line.number() == header.line() && line.text().equals(row.text())) return true;
        }
        return false;
    }

    private void skipToData() throws IOException {
        for (int titles = 0; titles < MAX_TITLE_LINES && lines.next(); ) {
            if (!row.isComment()) {
                if (isNumberedHeader()) continue;
                if (isData()) return;
                if (isBareStamp()) {
                    bareStamps++;
                    continue;
                }
                titles++;
            }
            if (above.size() == LINES_KEPT_ABOVE) above.remove(0);
            if (row.text().length() <= LONGEST_HEADER) above.add(new Line(row.text(), row.line()));
        }
        throw InputException.inFile(
                file,
                "holds no rows of " + (fewestNumbers == 1 ? "stamps" : "samples"),
                fewestNumbers == 1 ? "give one stamp on each line" : "give a TUM, EuRoC, KITTI or CSV log");
    }

    private boolean isData() throws InputException {
        String start = row.text().stripLeading().toUpperCase(Locale.ROOT);
        if (start.startsWith("VERTEX") || start.startsWith("EDGE")) {
            throw row.error("is a graph, not a trajectory or an IMU log", "solve it, or convert it to .tum first");
        }

        for (Delimiter candidate : Header.DELIMITERS) {
            int numbers = countNumbers(candidate);
            // A damaged first row must be an error, and not count as a title.
            boolean damaged = numbers >= 2 && isValue(0) && (isValue(1) || 2 * numbers >= row.count());
            if (damaged
                    || (numbers >= 2 && followsItsNames())
                    || (numbers >= fewestNumbers && 2 * numbers > row.count())) return true;
        }
        return false;
    }

    /** Whether the line above names as many columns as this row has cells. */
    private boolean followsItsNames() {
        if (above.isEmpty()) return false;
        Header names = Header.find(above.subList(above.size() - 1, above.size()), Set.of());
        return names.names().size() == row.count()
                && names.understood() >= Math.min(row.count(), fewestNumbers - 1)
                && names.understood() > 0;
    }

    private boolean isBareStamp() {
        return fewestNumbers > 1
                && row.split(Delimiter.COMMA) == 1
                && isValue(0)
                && row.text().matches(".*[,;\t]{2}");
    }

    /** A data frame whose columns have no names is saved with the header 0, 1, 2 and so on. */
    private boolean isNumberedHeader() {
        int cells = row.split(row.firstDelimiter());
        int first = cells > 0 && row.length(0) == 0 ? 1 : 0;
        for (int k = first; k < cells; k++) {
            if (!row.isWord(k, Integer.toString(k - first))) return false;
        }
        return cells > 6;
    }

    /** Takes the one that leaves the fewest cells unreadable, unless another gives as many cells as the header has. */
    private void chooseDelimiter() {
        int fewestFaults = Integer.MAX_VALUE;
        for (Delimiter candidate : Header.DELIMITERS) {
            int numbers = countNumbers(candidate);
            if (numbers < Math.min(fewestNumbers, 2)) continue;
            boolean enoughNumbers =
                    2 * numbers > row.count() || (header.understood() > 2 && numbers >= header.understood());
            int faults = row.count() == header.names().size() && enoughNumbers ? -1 : row.count() - numbers;
            if (faults < fewestFaults) {
                fewestFaults = faults;
                delimiter = candidate;
            }
        }
        width = row.split(delimiter);
        paddedWidth = Math.max(
                width + row.delimitersAtEnd(),
                header.understood() > 0 ? header.names().size() : 0);
    }

    private int countNumbers(Delimiter candidate) {
        row.begin(candidate);
        int numbers = 0;
        for (int k = 0; k < row.splitUpTo(Limits.COLUMNS); k++) {
            if (isValue(k)) numbers++;
        }
        return numbers;
    }

    private boolean isValue(int cell) {
        return row.isNumber(cell)
                || StampColumn.isDateAndTime(row, cell)
                || StampColumn.isDate(row, cell)
                || StampColumn.isTimeOfDay(row, cell)
                || NO_NUMBER.matcher(row.text(cell)).matches();
    }

    /** A row that another editor touched may have another delimiter. */
    private void split(Row data) throws InputException {
        if (fits(data, delimiter)) return;
        int found = data.count();
        for (Delimiter other : Header.DELIMITERS) {
            // An empty cell in a row of another width must not vanish among blanks.
            if (found < width && fits(data, other)) return;
        }
        throw data.error(
                "the row has " + Messages.count(found, "field") + ", but the first has " + width,
                found > width && isCommaSeparated()
                        ? "use decimal points, or semicolons between the fields"
                        : "complete or remove the line");
    }

    private boolean fits(Row data, Delimiter candidate) {
        int count = data.split(candidate);
        return count <= paddedWidth
                && count + data.delimitersAtEnd() >= width
                && (count > 1 || width == 1 || data.delimitersAtEnd() > 0);
    }
}
