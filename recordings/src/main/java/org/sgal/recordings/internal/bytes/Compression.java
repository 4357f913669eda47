package org.sgal.recordings.internal.bytes;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.sgal.io.internal.Messages;

/** The ways in which chunks, messages and whole parts are compressed. */
public enum Compression {
    NONE,
    BZ2,
    LZ4,
    ZSTD;

    private static final int ZSTD_MAGIC = 0xFD2FB528;

    /** By the name in a chunk's header. */
    public static Compression named(String name) throws DamageException {
        return switch (name) {
            case "", "none" -> NONE;
            case "bz2" -> BZ2;
            case "lz4" -> LZ4;
            case "zstd" -> ZSTD;
            default ->
                throw new DamageException(
                        "a chunk has the unknown compression " + Messages.quote(name),
                        "write the recording again with zstd, lz4, bz2 or none");
        };
    }

    public static boolean startsZstdFrame(ByteBuffer bytes) {
        return bytes.remaining() >= Integer.BYTES
                && bytes.order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.position()) == ZSTD_MAGIC;
    }

    /** The content of a message that is compressed by itself. */
    public ByteBuffer decompress(ByteBuffer message) throws IOException {
        byte[] compressed = new byte[message.remaining()];
        message.get(compressed);
        try (InputStream in = open(new ByteArrayInputStream(compressed))) {
            byte[] content = in.readNBytes(RecordingLimits.MESSAGE_BYTES + 1);
            RecordingLimits.require(content.length, RecordingLimits.MESSAGE_BYTES, "the size decompressed so far");
            return ByteBuffer.wrap(content);
        }
    }

    /** A stream of the content. Its errors are all {@link DamageException}s. */
    public InputStream open(InputStream compressed) throws DamageException {
        try {
            return switch (this) {
                case NONE -> compressed;
                case BZ2 -> new Decompressing(new BZip2CompressorInputStream(new UnsharedBuffer(compressed), true));
                case LZ4 -> new Decompressing(new Lz4Frames(compressed));
                case ZSTD ->
                    new Decompressing(new ZstdInputStreamNoFinalizer(compressed, RecyclingBufferPool.INSTANCE));
            };
        } catch (IOException | RuntimeException e) {
            throw damage(e);
        }
    }

    private DamageException damage(Exception failure) {
        return new DamageException("the " + name().toLowerCase(Locale.ROOT) + " data cannot be decompressed ("
                + Messages.reason(failure) + ")");
    }

    /** The bz2 decoder reads single bytes, and the JDK's buffer would take a lock for each. */
    @SuppressWarnings("InputStreamSlowMultibyteRead") // It inherits a fast one.
    private static final class UnsharedBuffer extends BufferedInputStream {
        private static final int BYTES = 1 << 16;

        UnsharedBuffer(InputStream in) {
            super(in, BYTES);
        }

        @Override
        @SuppressWarnings("UnsynchronizedOverridesSynchronized")
        public int read() throws IOException {
            return pos < count ? Byte.toUnsignedInt(buf[pos++]) : super.read();
        }
    }

    private final class Decompressing extends InputStream {
        private final InputStream content;

        Decompressing(InputStream content) {
            this.content = content;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            try {
                return content.read(target, offset, length);
            } catch (IOException | RuntimeException e) {
                throw damage(e);
            }
        }

        @Override
        public void close() throws IOException {
            content.close();
        }
    }
}
