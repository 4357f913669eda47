package org.sgal.recordings.internal.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.Compression;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.bytes.TemporaryFolder;
import org.sgal.recordings.internal.px4.ULogReader;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Scan;

/** The kinds of file that a recording is made of, recognized by their first bytes. */
public enum Format {
    BAG(BagReader.MAGIC),
    MCAP(Mcap.MAGIC),
    SQLITE(SqliteReader.MAGIC),
    ULOG(ULogReader.MAGIC),
    /** One of the other formats, compressed as a whole. */
    ZSTD("(\u00b5/\u00fd");

    private static final int HEAD_BYTES = 16;
    private static final int COPY_BYTES = 1 << 17;

    private final String magic;

    Format(String magic) {
        this.magic = magic;
    }

    /** Whether a file has the start of a recording, even of an unsupported version or format. */
    public static boolean isRecording(Path file) {
        try {
            String head = head(file);
            return of(head) != null || whyUnsupported(head) != null;
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Reads a file of any of these formats. */
    public static void read(Part part, Scan scan) throws IOException {
        switch (require(head(part.path()), part.name())) {
            case BAG -> BagReader.read(part, scan);
            case MCAP -> McapReader.read(part, scan);
            case SQLITE -> SqliteReader.read(part, scan);
            case ULOG -> ULogReader.read(part, scan);
            case ZSTD -> readCompressed(part, scan);
        }
    }

    static void require(Path file) throws IOException {
        require(head(file), file.toString());
    }

    private static Format require(String head, String name) throws InputException {
        Format format = of(head);
        if (format != null) return format;
        String known = whyUnsupported(head);
        throw InputException.inFile(
                name,
                known != null ? known : head.isEmpty() ? "is empty" : "does not start as a recording does",
                "give a ROS 1 bag of version 2.0, an MCAP file, a ROS 2 .db3 file or folder, or a ULog file");
    }

    private static @Nullable Format of(String head) {
        return Stream.of(values())
                .filter(format -> head.startsWith(format.magic))
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String whyUnsupported(String head) {
        if (head.startsWith("#ROSBAG") || head.startsWith("#ROSRECORD")) return "is a ROS bag of another version";
        if (head.startsWith("\u0089MCAP")) return "is an MCAP file of another version";
        return head.startsWith("WPILOG") ? "is a wpilog file, which sgal does not read" : null;
    }

    private static String head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        }
    }

    /** Decompresses to a file, because SQLite and the indexes need random access. */
    private static void readCompressed(Part part, Scan scan) throws IOException {
        try (var temporary = new TemporaryFolder(part.name())) {
            Path copy = temporary.file("content");
            if (!decompress(part, copy, temporary, scan) && Files.size(copy) < HEAD_BYTES) return;
            read(new Part(copy, part.name(), fraction -> part.progress().accept((1 + fraction) / 2)), scan);
        }
    }

    /** Returns false if the compressed data is truncated. */
    private static boolean decompress(Part part, Path copy, TemporaryFolder temporary, Scan scan) throws IOException {
        long written = 0;
        try (var file = new FileBytes(part.path());
                OutputStream out = Files.newOutputStream(copy)) {
            FileBytes.Range compressed = file.written();
            long limit = RecordingLimits.CHUNK_BYTES + RecordingLimits.PART_RATIO * file.size();
            try (InputStream in = Compression.ZSTD.open(compressed)) {
                byte[] block = in.readNBytes(HEAD_BYTES);
                if (require(new String(block, ISO_8859_1), part.name()) == ZSTD) {
                    throw InputException.inFile(part.name(), "is compressed twice", "decompress it with 'zstd -d'");
                }
                out.write(block);
                written = block.length;
                block = new byte[COPY_BYTES];
                for (int count; (count = in.read(block)) >= 0; written += count) {
                    if (written > limit) {
                        throw new DamageException(
                                "it expands more than the limit of " + RecordingLimits.PART_RATIO + " times",
                                "if you trust it, decompress it with 'zstd -d'");
                    }
                    temporary.requireRoom(count);
                    out.write(block, 0, count);
                    part.progress().accept(0.5 * compressed.position() / file.size());
                }
                return true;
            } catch (DamageException e) {
                if (!compressed.isEndReached()) throw e.at(part.name(), "byte " + written + " of its content");
                scan.warn(
                        RecordingCode.TRUNCATED_FILE,
                        part,
                        "the compressed data is cut short after " + written + " bytes of content");
                return false;
            }
        }
    }
}
