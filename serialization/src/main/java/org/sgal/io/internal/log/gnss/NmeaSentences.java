package org.sgal.io.internal.log.gnss;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Source;

/**
 * Finds the sentences of NMEA 0183 in a stream and checks their checksums. It passes over all else, such as a logger's
 * prefixes or a receiver's binary messages.
 */
final class NmeaSentences {
    /** The standard allows 82 characters, which high-precision receivers exceed. */
    private static final int MAX_LENGTH = 256;

    /** Any talker but P, which starts proprietary sentences. */
    private static final Pattern ADDRESS = Pattern.compile("[A-OQ-Z][A-Z0-9](GGA|RMC|GNS|GLL|GST|VTG|ZDA|DTM),");

    private final InputStream in;
    private final Warnings warnings;
    private final Set<String> typesWithChecksum = new HashSet<>();
    private List<String> fields = List.of();
    private final byte[] buffer = new byte[1 << 13];
    private int position;
    private int filled;
    private long line;
    private int current = '\n';
    private boolean inComment;

    NmeaSentences(Source source, Warnings warnings) {
        this.in = source.stream();
        this.warnings = warnings;
    }

    /** Moves to the next intact sentence of a type that is read. Returns false at the end. */
    boolean next() throws IOException {
        while (current >= 0) {
            if (current != '$' || inComment) advance();
            else if (readSentence()) return true;
        }
        return false;
    }

    /** Such as "GGA". */
    String type() {
        return fields.getFirst().substring(2);
    }

    /** A field, counted from 1 as in the standard. Empty past the end. */
    String field(int index) {
        return index < fields.size() ? fields.get(index).strip() : "";
    }

    boolean is(int index, String text) {
        return field(index).equals(text);
    }

    int fieldCount() {
        return fields.size() - 1;
    }

    long line() {
        return line;
    }

    void warnOfDamage() {
        warnings.tally(
                LogCode.BAD_CHECKSUM,
                "line " + line,
                "a sentence is incomplete, malformed or fails its checksum, and was left out");
    }

    private boolean readSentence() throws IOException {
        StringBuilder text = new StringBuilder();
        int checksum = 0;
        for (advance();
                current >= ' ' && current <= '~' && current != '*' && current != '$' && text.length() < MAX_LENGTH;
                advance()) {
            text.append((char) current);
            checksum ^= current;
        }
        if (!ADDRESS.matcher(text).lookingAt()) return false;
        fields = List.of(text.toString().split(",", -1));
        // The checksum is optional, but a receiver that sends it once always does.
        boolean intact = (current < 0 || Character.isWhitespace(current)) && !typesWithChecksum.contains(type());
        if (current == '*') {
            typesWithChecksum.add(type());
            intact = nextIsDigit(checksum >> 4) && nextIsDigit(checksum & 15);
        }
        if (!intact) warnOfDamage();
        return intact;
    }

    private boolean nextIsDigit(int value) throws IOException {
        advance();
        return Character.digit(current, 16) == value;
    }

    private void advance() throws IOException {
        int previous = current;
        if (position == filled) {
            filled = in.readNBytes(buffer, 0, buffer.length);
            position = 0;
        }
        current = position < filled ? Byte.toUnsignedInt(buffer[position++]) : -1;
        if (previous == '\n' || (previous == '\r' && current != '\n')) {
            line++;
            inComment = current == '#';
        }
    }
}
