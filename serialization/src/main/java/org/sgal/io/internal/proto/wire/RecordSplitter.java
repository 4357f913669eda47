package org.sgal.io.internal.proto.wire;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.text.Characters;
import org.sgal.io.internal.text.Source;

/**
 * Cuts a graph in JSON or text format into its top-level records. Protobuf's parsers want a whole message as one
 * string; given one record at a time they need little memory, stay within the limits, and each record has its line.
 *
 * <p>Both syntaxes are lists of {@code name: {...}} and {@code name: [{...}, ...]}. Comments are removed here.
 */
public final class RecordSplitter {
    private static final int END = -1;
    private static final int LONGEST_NAME = 200;

    /** Takes one record, braces included. */
    public interface Receiver {
        void accept(String field, String record, long line) throws InputException;
    }

    private final String file;
    private final InputStream in;
    private final boolean json;
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int filled;
    private long bytesBeforeBuffer;
    private boolean afterCarriageReturn;

    private int current;
    private boolean inString;
    private boolean endedInZeros;
    private long line = 1;
    private byte[] record = new byte[1 << 10];
    private int size;
    private int mostBytes;
    private long recordLine;

    public RecordSplitter(Source source, boolean json) {
        this.file = source.name();
        this.in = source.stream();
        this.json = json;
    }

    public void split(Receiver receiver) throws IOException {
        advance();
        if (skipBlanks() == END) return;
        if (json) expect('{');
        while (skipBlanks() != (json ? '}' : END)) {
            String field = readName();
            if (json) expect(':');
            else accept(':');
            readValue(field, receiver);
            if (!accept(',') && !accept(';') && json && current != '}') throw unexpected("',' or '}'");
        }
        if (json) advance();
        if (json && skipBlanks() == '{') {
            throw error("a second graph starts here, but JSON holds only one", "give each graph a file of its own");
        }
        if (skipBlanks() != END) throw unexpected("the end of the file");
    }

    private void readValue(String field, Receiver receiver) throws IOException {
        if (json && skipBlanks() == 'n') {
            for (char c : "null".toCharArray()) expect(c);
        } else if (accept('[')) {
            while (!accept(']')) {
                readRecord(field, receiver);
                if (!accept(',') && current != ']') throw unexpected("',' or ']'");
            }
        } else {
            readRecord(field, receiver);
        }
    }

    private String readName() throws IOException {
        if (json) expect('"');
        StringBuilder name = new StringBuilder();
        while (name.length() < LONGEST_NAME && isNameCharacter(current)) {
            name.append((char) current);
            advance();
        }
        if (name.length() == 0) throw unexpected("a field's name");
        if (json) expect('"');
        return name.toString();
    }

    private boolean isNameCharacter(int c) {
        return json ? c != '"' && c >= ' ' : (c < 0x80 && Character.isLetterOrDigit(c)) || c == '_';
    }

    private void readRecord(String field, Receiver receiver) throws IOException {
        if (skipBlanks() != '{' && current != '<') throw unexpected("'{' after " + Messages.quote(field));
        recordLine = line;
        Field known = Field.ofName(field);
        mostBytes = known == null ? Limits.RECORD_BYTES : known.mostBytes();
        size = 0;
        int depth = 0;
        do {
            if (current == END) throw cut();
            if (current == '"' || current == '\'') {
                copyString();
            } else if (startsComment()) {
                long firstLine = line;
                skipComment();
                for (long i = firstLine; i < line; i++) append('\n');
            } else {
                if (current == '{' || current == '[' || current == '<') depth++;
                if (current == '}' || current == ']' || current == '>') {
                    depth--;
                    dropTrailingComma();
                }
                if (depth > Limits.NESTING) {
                    throw error("brackets nest deeper than the limit of " + Limits.NESTING, "check that it is a graph");
                }
                copy();
            }
        } while (depth > 0);
        receiver.accept(field, Characters.decode(record, 0, size), recordLine);
    }

    private void copyString() throws IOException {
        int quote = current;
        inString = true;
        copy();
        while (current != quote) {
            if (current == '\\') copy();
            if (current == END) throw cut();
            if (current == '\n') throw error("a string is not closed", "add the missing quote");
            copy();
        }
        inString = false;
        copy();
    }

    private void dropTrailingComma() {
        int last = size - 1;
        while (last > 0 && isBlank(record[last])) last--;
        if (record[last] == ',') record[last] = ' ';
    }

    private void copy() throws IOException {
        append(current);
        advance();
    }

    private void append(int c) throws InputException {
        if (size == mostBytes) {
            throw InputException.atLine(
                    file,
                    recordLine,
                    "the record is longer than the limit of " + (mostBytes >> 20) + " MiB",
                    "look for a missing closing brace");
        }
        if (size == record.length) record = Arrays.copyOf(record, 2 * size);
        record[size++] = (byte) c;
    }

    private boolean accept(char c) throws IOException {
        if (skipBlanks() != c) return false;
        advance();
        return true;
    }

    private void expect(char c) throws IOException {
        if (!accept(c)) throw unexpected("'" + c + "'");
    }

    private int skipBlanks() throws IOException {
        long start = bytesBeforeBuffer + position;
        int blanks = 0;
        while (isBlank(current) || startsComment()) {
            if (bytesBeforeBuffer + position - start >= Limits.GAP_BYTES) throw overlongGap();
            if (blanks++ == Limits.LINE_BYTES) throw overlong();
            if (isBlank(current)) advance();
            else skipComment();
        }
        return current;
    }

    private boolean startsComment() {
        return current == '#' || current == '`' || (json && current == '/');
    }

    private void skipComment() throws IOException {
        boolean slash = current == '/';
        advance();
        if (slash && current != '/' && current != '*') throw unexpected("a comment after '/'");
        boolean block = slash && current == '*';
        if (block) advance();
        int previous = 0;
        for (int length = 0; current != END; length++) {
            if (length == Limits.LINE_BYTES) throw overlong();
            if (!block && current == '\n') return;
            boolean closed = block && previous == '*' && current == '/';
            previous = current;
            advance();
            if (closed) return;
        }
    }

    /** Moves to the next byte. Every kind of line end appears as LF, and a no-break space between tokens as a space. */
    private void advance() throws IOException {
        if (current == '\n') line++;
        int next = nextByte();
        if (afterCarriageReturn && next == '\n') next = nextByte();
        if (next == 0) next = skipZeros();
        if (next == 0xc2 && !inString) next = nextByte() == 0xa0 ? ' ' : '?';
        afterCarriageReturn = next == '\r';
        current = afterCarriageReturn ? '\n' : next;
    }

    /** Zeros up to the end of the file, as a power cut leaves them, count as its end. */
    private int skipZeros() throws IOException {
        int next = 0;
        for (int count = 0; next == 0 && count < Limits.GAP_BYTES; count++) next = nextByte();
        if (next != END) throw error("found a zero byte, so the file is damaged or not text", "save or copy it again");
        endedInZeros = true;
        return END;
    }

    /** Whether zero bytes followed the last record. */
    public boolean endedInZeros() {
        return endedInZeros;
    }

    private int nextByte() throws IOException {
        if (position == filled) {
            bytesBeforeBuffer += filled;
            filled = in.readNBytes(buffer, 0, buffer.length);
            position = 0;
            if (filled == 0) return END;
        }
        return buffer[position++] & 0xff;
    }

    private static boolean isBlank(int c) {
        return c == ' ' || c == '\n' || c == '\t' || c == 0x1a;
    }

    private InputException unexpected(String wanted) {
        if (current == END) return cut();
        return error(
                "expected " + wanted + " but found "
                        + (current < 0x80
                                ? Messages.quote(String.valueOf((char) current))
                                : "a character that is not ASCII"),
                "write the Graph message of sgal/graph.proto as " + (json ? "JSON" : "protobuf text"));
    }

    private InputException overlong() {
        return error(
                "a comment or a gap is longer than the limit of " + (Limits.LINE_BYTES >> 20) + " MiB", "shorten it");
    }

    private InputException overlongGap() {
        return error("the comments in a row pass the limit of " + (Limits.GAP_BYTES >> 20) + " MiB", "remove them");
    }

    private InputException cut() {
        return error("the file ends before its brackets close", "copy it again, or add what is missing");
    }

    private InputException error(String problem, String remedy) {
        return InputException.atLine(file, line, problem, remedy);
    }
}
