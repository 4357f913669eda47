package org.sgal.io.internal.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Setting;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;

/**
 * A file's content with its encodings removed: gzip is inflated, a byte order mark is dropped, and UTF-16 or UTF-32
 * becomes UTF-8. All of that is detected from the bytes, never from the name.
 */
public final class Source implements AutoCloseable {
    private static final int HEAD_BYTES = 1 << 14;
    private static final int BINARY_SIGN_BYTES = 32;
    private static final int MAX_GZIP_LAYERS = 2;

    private final String name;
    private final InputStream content;
    private final byte[] head;

    /** Reads the start of {@code raw}. Closing the source leaves {@code raw} open. */
    public Source(InputStream raw, String name) throws IOException {
        this.name = name;
        Borrowed stored = new Borrowed(raw);
        InputStream in = new BufferedInputStream(stored, HEAD_BYTES);
        for (int layer = 0; layer < MAX_GZIP_LAYERS && startsWith(peek(in), 0x1f, 0x8b); layer++) {
            in = new BufferedInputStream(new BoundedGzip(in, HEAD_BYTES, name, () -> stored.count), HEAD_BYTES);
        }
        byte[] start = peek(in);
        refuseUnsupported(start);
        Charset wide = wideCharset(start);
        if (wide != null) in = new BufferedInputStream(new Utf8Transcoder(in, wide), HEAD_BYTES);
        if (startsWith(peek(in), 0xef, 0xbb, 0xbf)) in.skipNBytes(3);
        content = in;
        head = peek(in);
    }

    /** Opens a file, or says why not. */
    public static InputStream open(Path file) throws InputException {
        if (Files.isDirectory(file)) throw InputException.inFile(file.toString(), "is a folder", "give a file");
        try {
            return Files.newInputStream(file);
        } catch (NoSuchFileException e) {
            throw InputException.inFile(file.toString(), "no such file", "check the name and the folder");
        } catch (IOException e) {
            throw explain(file.toString(), e);
        }
    }

    /** Turns a failure of the stream under a reader into an error for the user. */
    public static InputException explain(String name, IOException failure) {
        if (failure instanceof InputException explained) return explained;
        InputException error = failure instanceof ZipException || failure instanceof EOFException
                ? InputException.inFile(
                        name,
                        "the gzip data is cut short or damaged (" + Messages.reason(failure) + ")",
                        "copy or compress the file again")
                : InputException.inFile(
                        name, "cannot be read: " + Messages.reason(failure), "check the file and its permissions");
        error.initCause(failure);
        return error;
    }

    public String name() {
        return name;
    }

    /** The content, from its first byte. */
    public InputStream stream() {
        return content;
    }

    /** The first few thousand bytes, one character each, for detecting the format. */
    public String head() {
        return new String(head, StandardCharsets.ISO_8859_1);
    }

    /** The {@link #head} as lines, decoded as {@link LineReader} would. The last may be cut. */
    public Stream<String> headLines() {
        return head().lines().map(line -> {
            byte[] bytes = line.getBytes(StandardCharsets.ISO_8859_1);
            return Characters.simplify(Characters.decode(bytes, 0, bytes.length));
        });
    }

    /** Whether the very start has control characters that no text has. Later ones are damage to a text file. */
    public boolean looksBinary() {
        for (int i = 0; i < Math.min(head.length, BINARY_SIGN_BYTES); i++) {
            byte b = head[i];
            // 0x1a ends old DOS files and 0x1b starts a terminal's colours.
            if ((b >= 0 && b < '\t') || (b > '\r' && b < 0x1a)) return true;
        }
        return false;
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    private void refuseUnsupported(byte[] start) throws InputException {
        if (startsWith(start, 'P', 'K', 3, 4) || startsWith(start, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw InputException.inFile(name, "is a workbook or a zip archive", "save it as CSV, or unpack it");
        }
        if (startsWith(start, 0xfd, '7', 'z', 'X', 'Z')
                || startsWith(start, 0x28, 0xb5, 0x2f, 0xfd)
                || startsWith(start, '7', 'z', 0xbc, 0xaf)
                || startsWith(start, 'B', 'Z', 'h')) {
            throw InputException.inFile(name, "is compressed, but not with gzip", "unpack it first");
        }
        if (startsWith(start, '#', 'R', 'O', 'S', 'B', 'A', 'G') || startsWith(start, 0x89, 'M', 'C', 'A', 'P')) {
            throw InputException.of(
                    name,
                    0,
                    "is a ROS bag",
                    List.of("read one of its topics as a sensor log; ", Setting.of("Recording.topics"), " lists them"));
        }
    }

    private static @Nullable Charset wideCharset(byte[] start) {
        if (startsWith(start, 0xff, 0xfe, 0, 0)) return Charset.forName("UTF-32LE");
        if (startsWith(start, 0, 0, 0xfe, 0xff)) return Charset.forName("UTF-32BE");
        if (startsWith(start, 0xff, 0xfe) || isAsciiInPairs(start, 0)) return StandardCharsets.UTF_16LE;
        if (startsWith(start, 0xfe, 0xff) || isAsciiInPairs(start, 1)) return StandardCharsets.UTF_16BE;
        return null;
    }

    /** Numbers and tags are ASCII, so UTF-16 with no mark shows as text in every other byte. */
    private static boolean isAsciiInPairs(byte[] start, int lowByte) {
        int pairs = Math.min(start.length / 2, 512);
        int ascii = 0;
        for (int i = 0; i < pairs; i++) {
            if (start[2 * i + lowByte] >= '\t' && start[2 * i + 1 - lowByte] == 0) ascii++;
        }
        return pairs >= 4 && 2 * ascii > pairs;
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(HEAD_BYTES);
        byte[] bytes = in.readNBytes(HEAD_BYTES);
        in.reset();
        return bytes;
    }

    private static boolean startsWith(byte[] bytes, int... magic) {
        for (int i = 0; i < magic.length; i++) {
            if (i == bytes.length || bytes[i] != (byte) magic[i]) return false;
        }
        return true;
    }

    /** The caller's stream, which the caller closes. */
    private static final class Borrowed extends FilterInputStream {
        private long count;

        Borrowed(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = in.read(bytes, offset, length);
            count += Math.max(read, 0);
            return read;
        }

        /** GZIPInputStream silently drops later members when a pipe or a remote stream answers 0 here. */
        @Override
        public int available() {
            return 1;
        }

        @Override
        public void close() {}
    }
}
