package org.sgal.recordings.internal.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** A file that is open for reading at any place. */
public final class FileBytes implements Closeable {
    /** Reads the records of a chunk. */
    @FunctionalInterface
    public interface Records {
        void read(ByteInput content) throws IOException;
    }

    /**
     * A run of records that is packed as one.
     *
     * @param size the bytes of the content once it is unpacked
     * @param crc the CRC-32 of that content, or zero for none
     */
    public record Chunk(long start, long end, Compression compression, long size, long crc) {}

    private final FileChannel channel;
    private final long size;

    public FileBytes(Path file) throws IOException {
        channel = FileChannel.open(file);
        size = channel.size();
    }

    public long size() {
        return size;
    }

    public ByteInput range(long start, long end) throws DamageException {
        if (start < 0 || start > end || end > size) throw new DamageException("an offset points outside the file");
        return new ByteInput(new Range(start, end), true, start, end);
    }

    /** Streams a chunk, and tests its size and its checksums. */
    public void read(Chunk chunk, Records records) throws IOException {
        boolean plain = chunk.compression == Compression.NONE;
        if (!plain) {
            RecordingLimits.require(chunk.size, RecordingLimits.CHUNK_BYTES, "a chunk's unpacked size");
        } else if (chunk.size != chunk.end - chunk.start) {
            throw new DamageException("a chunk that is not compressed states two different sizes");
        }
        var crc = new CRC32();
        try (InputStream content = chunk.compression.open(new Range(chunk.start, chunk.end))) {
            InputStream summed = chunk.crc == 0 ? content : new CheckedInputStream(content, crc);
            var input = new ByteInput(summed, plain && chunk.crc == 0, 0, chunk.size);
            records.read(input);
            input.skip(input.remaining());
            if (!input.isExhausted()) throw new DamageException("a chunk holds more than its stated size");
        }
        if (crc.getValue() != chunk.crc) throw new DamageException("the content does not match its CRC");
    }

    /** Whether only zeros follow, as they do where the power failed before the data reached the disk. */
    public boolean isZeroFrom(long start) throws IOException {
        return range(start, size).isAllZero();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private final class Range extends InputStream {
        private final long end;
        private long position;

        Range(long start, long end) {
            position = start;
            this.end = end;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (position >= end) return -1;
            int count = channel.read(ByteBuffer.wrap(target, offset, (int) Math.min(length, end - position)), position);
            position += Math.max(count, 0);
            return count;
        }

        /** The caller has checked the count against the range. */
        @Override
        public long skip(long count) {
            position += count;
            return count;
        }
    }
}
