package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.LineReader;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;

/** Finds the lines that have a known tag, and keeps account of all others. */
final class Records {
    static final List<Object> SKIP_THEM = List.of(
            "leave such lines out with ",
            Setting.of("GraphOptions.withSkipUnknownTags").to(true));

    private static final int NAMED_UNKNOWN_TAGS = 5;
    private static final int MAX_TITLE_LINES = 20;

    private final String file;
    private final LineReader lines;
    private final Row row;
    private final Warnings warnings;
    private final Map<String, Long> unknownTags = new LinkedHashMap<>();
    private final Set<String> unsupported = new LinkedHashSet<>();
    private final Set<Long> skippedVertices = new HashSet<>();
    private long unknownLines;
    private long firstUnknownLine;
    private boolean firstUnknownIsNumber;
    private int titleLines;
    private boolean started;

    Records(Source source, Warnings warnings) {
        this.file = source.name();
        this.lines = new LineReader(source, warnings);
        this.row = lines.row();
        this.warnings = warnings;
    }

    Row row() {
        return row;
    }

    /** Moves to the next record and returns its tag, which is then the row's first cell. Null ends the file. */
    @Nullable
    Tag next() throws IOException {
        while (lines.next()) {
            if (row.isComment()) continue;
            Delimiter delimiter = row.firstDelimiter();
            Tag tag = findTag(delimiter);
            if (tag != null) {
                started = true;
                if (delimiter == Delimiter.COMMA && row.splitUpTo(tag.cells() + 1) > tag.cells() && tag != Tag.FIX) {
                    // Too many cells: in "1,5, 2,5" only the commas before a blank separate.
                    if (findTag(Delimiter.COMMA_AND_BLANK) == tag) return tag;
                }
                return delimiter == Delimiter.COMMA ? findTag(delimiter) : tag;
            }
            if (row.count() > 0 && !row.isComment()) skip();
        }
        return null;
    }

    /** Splits the rest of the row, which must have just the tag's cells. */
    static void requireCells(Row row, Tag tag) throws InputException {
        int found = row.splitUpTo(Integer.MAX_VALUE);
        if (found != tag.cells()) throw row.error(wrongCells(tag, found), remedy(tag, found));
    }

    /** The error of {@link #requireCells}, for a line that is gone. */
    static InputException wrongCells(String file, long line, Tag tag, int found) {
        return InputException.atLine(file, line, wrongCells(tag, found), remedy(tag, found));
    }

    private static String wrongCells(Tag tag, int found) {
        String parts = Messages.count(tag.ids, "id")
                + (tag.dimension == 0 ? " and " : ", ")
                + Messages.count(tag.leadingCells() - 1 - tag.ids, "number")
                + (tag.dimension == 0
                        ? ""
                        : " and " + tag.informationCells()
                                + (tag.hasSigmas() ? " standard deviations" : " information entries"));
        return tag.text + " needs " + (tag.cells() - 1) + " fields after its tag (" + parts + "), but has "
                + (found - 1);
    }

    private static String remedy(Tag tag, int found) {
        if (found == tag.leadingCells()) return "add the information matrix, or copy the file again if it was cut";
        return found < tag.cells()
                ? "complete the line, or copy the file again if it was cut"
                : "remove the extra fields, or start a new line";
    }

    /** The ids on the skipped lines of unknown kinds of vertex. */
    Set<Long> skippedVertices() {
        return skippedVertices;
    }

    /** Call at the end. Lines with unknown tags are an error unless the user chose to skip them. */
    void finish(boolean skipUnknownTags) throws InputException {
        if (!started && firstUnknownIsNumber) {
            throw InputException.atLine(
                    file,
                    firstUnknownLine,
                    "is no graph: its lines start with numbers, as in a trajectory or an IMU log",
                    "give a g2o, TORO or protobuf graph");
        }
        if (unknownLines > 0) {
            StringJoiner tags = new StringJoiner(", ");
            unknownTags.forEach((tag, count) -> tags.add(tag + " on " + Messages.count(count, "line")));
            long named =
                    unknownTags.values().stream().mapToLong(Long::longValue).sum();
            if (named < unknownLines) tags.add("others on " + Messages.count(unknownLines - named, "line"));
            if (!skipUnknownTags) {
                throw InputException.of(
                        file,
                        firstUnknownLine,
                        "unknown tag " + tags
                                + (unsupported.isEmpty()
                                        ? ""
                                        : ": sgal has no factor for " + String.join(", or for ", unsupported)),
                        List.of(unsupported.isEmpty() ? "correct it, or " : "", SKIP_THEM));
            }
            warnings.add(Finding.of(
                            FileCode.UNKNOWN_TAG_SKIPPED,
                            "skipped the unknown tag " + tags + ", first at line " + firstUnknownLine)
                    .with("count", unknownLines)
                    .with("line", firstUnknownLine));
        }
        row.requireClearDecimalMarks();
    }

    private @Nullable Tag findTag(Delimiter delimiter) {
        row.begin(delimiter);
        if (row.splitUpTo(1) == 0) return null;
        Tag tag = Tag.of(row, 0);
        if (tag != null || row.splitUpTo(2) < 2 || !(row.length(0) == 0 || row.isNumber(0))) return tag;
        // A spreadsheet's row number or empty first column.
        tag = Tag.of(row, 1);
        if (tag != null) row.dropFirstCell();
        return tag;
    }

    private void skip() throws InputException {
        Limits.requireRoom(file, skippedVertices.size());
        String word = row.text(0).toUpperCase(Locale.ROOT);
        boolean likeRecord = word.contains("VERTEX")
                || word.contains("EDGE")
                || row.isNumber(0)
                || (row.splitUpTo(3) >= 2
                        && row.isNumber(1)
                        && (row.count() == 2 ? word.contains("_") : row.isNumber(2)));
        if (!started && !likeRecord && ++titleLines <= MAX_TITLE_LINES) {
            warnings.tally(
                    FileCode.TITLE_SKIPPED,
                    "line " + row.line(),
                    "a line above the first record was taken for a title and skipped");
            return;
        }
        if (unknownLines++ == 0) {
            firstUnknownLine = row.line();
            firstUnknownIsNumber = row.isNumber(0);
        }
        String subject = UnsupportedTags.subject(word);
        if (subject != null) unsupported.add(subject);
        if (word.startsWith("VERTEX") && row.splitUpTo(2) >= 2 && row.isNumber(1))
            skippedVertices.add((long) row.peek(1));
        String tag = Messages.quote(row.text(0));
        if (unknownTags.size() < NAMED_UNKNOWN_TAGS || unknownTags.containsKey(tag)) {
            unknownTags.merge(tag, 1L, Long::sum);
        }
    }
}
