package org.sgal.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Warnings;

/** Cuts a source into lines that end in LF, CRLF or CR. It copies no ASCII line and skips the empty ones. */
public final class LineReader {
    private final String file;
    private final InputStream in;
    private final Row row;
    private final @Nullable Warnings warnings;
    private byte[] buffer = new byte[1 << 16];
    private int position;
    private int filled;
    private long line;
    private long gapBytes;
    private long gapLine;
    private boolean afterCarriageReturn;
    private boolean unusual;

    /** A reader that refuses any zero byte. */
    public LineReader(Source source) {
        this(source, null);
    }

    /**
     * With warnings, a reader that accepts zeros at the end of the file, as a power cut leaves them. It drops the
     * unfinished line before them, whose last number may be cut.
     */
    public LineReader(Source source, @Nullable Warnings warnings) {
        this.warnings = warnings;
        file = source.name();
        in = source.stream();
        row = new Row(file);
    }

    /** The one row that {@link #next} refills. */
    public Row row() {
        return row;
    }

    /** Moves to the next line that holds more than blanks and delimiters. Returns false at the end. */
    public boolean next() throws IOException {
        while (position < filled || refill()) {
            boolean restOfLineBreak = afterCarriageReturn && buffer[position] == '\n';
            afterCarriageReturn = false;
            if (restOfLineBreak) {
                position++;
                continue;
            }
            line++;
            int end = findLineEnd();
            if (end < 0) return false;
            int start = position;
            afterCarriageReturn = end < filled && buffer[end] == '\r';
            position = Math.min(end + 1, filled);
            if (unusual) {
                String plain = Characters.simplify(Characters.decode(buffer, start, end));
                byte[] bytes = plain.getBytes(StandardCharsets.UTF_8);
                row.reset(bytes, 0, bytes.length, line);
            } else {
                row.reset(buffer, start, end, line);
            }
            boolean empty = row.isEmpty();
            if (empty || row.isComment()) widenGap(end - start + 1);
            else gapBytes = 0;
            if (!empty) return true;
        }
        return false;
    }

    private void widenGap(int bytes) throws InputException {
        if (gapBytes == 0) gapLine = line;
        gapBytes += bytes;
        if (gapBytes > Limits.GAP_BYTES) {
            throw InputException.atLine(
                    file,
                    gapLine,
                    "the blank lines, comments or zeros from here on pass the limit of " + (Limits.GAP_BYTES >> 20)
                            + " MiB",
                    "remove them");
        }
    }

    /** Returns −1 at the zeros that end a file. */
    private int findLineEnd() throws IOException {
        unusual = false;
        int at = position;
        while (true) {
            at = skipOrdinary(buffer, at, filled);
            if (at == filled) {
                int length = at - position;
                if (length > Limits.LINE_BYTES) {
                    throw InputException.atLine(
                            file,
                            line,
                            "the line is longer than the limit of " + (Limits.LINE_BYTES >> 20) + " MiB",
                            "put each record on a line of its own");
                }
                if (!refill()) return filled;
                at = length;
            } else if (buffer[at] == '\n' || buffer[at] == '\r') {
                return at;
            } else if (buffer[at] == 0) {
                skipZerosToEnd(at);
                return -1;
            } else {
                unusual |= buffer[at] != '\t';
                at++;
            }
        }
    }

    private void skipZerosToEnd(int firstZero) throws IOException {
        InputException damage = InputException.atLine(
                file, line, "found a zero byte, so the file is damaged or not text", "save or copy it again");
        if (warnings == null) throw damage;
        String dropped = firstZero > position ? ", and the unfinished line was left out" : "";
        position = firstZero;
        do {
            for (int at = position; at < filled; at++) {
                // An editor may have added a line end.
                if (buffer[at] != 0 && buffer[at] != '\n' && buffer[at] != '\r') throw damage;
            }
            widenGap(filled - position);
            position = filled;
        } while (refill());
        warnings.add(Finding.of(
                        FileCode.ZERO_TAIL, "ends in zeros from line " + line + " on, as after a power cut" + dropped)
                .with("line", line));
    }

    /** Bytes are signed, so one comparison stops at line ends, control characters and all that is not ASCII. */
    private static int skipOrdinary(byte[] bytes, int from, int to) {
        for (int i = from; i < to; i++) {
            if (bytes[i] < ' ') return i;
        }
        return to;
    }

    /** Moves the unfinished line to the front and reads more behind it. */
    private boolean refill() throws IOException {
        if (position > 0) System.arraycopy(buffer, position, buffer, 0, filled - position);
        filled -= position;
        position = 0;
        if (filled == buffer.length) buffer = Arrays.copyOf(buffer, Math.min(2 * filled, Limits.LINE_BYTES + 1));
        int count = in.read(buffer, filled, buffer.length - filled);
        if (count < 0) return false;
        filled += count;
        return true;
    }
}
