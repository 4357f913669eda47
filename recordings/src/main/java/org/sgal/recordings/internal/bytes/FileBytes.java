package org.sgal.recordings.internal.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * A file that is open for random access.
 *
 * <p>After a power cut a file may end in zeros, because its size reached the disk before its data. The zeros can start
 * anywhere within a record, so readers treat them as a truncation.
 */
public final class FileBytes implements Closeable {
    /** Reads the records of a chunk. */
    @FunctionalInterface
    public interface Records {
        void read(ByteInput content) throws IOException;
    }

    /**
     * Records that are compressed or checksummed together.
     *
     * @param size the bytes of the content after decompression
     * @param crc the CRC-32 of that content, or zero for none
     */
    public record Chunk(long start, long end, Compression compression, long size, long crc) {}

    /** Fewer zeros than a disk sector at the end of the last record are taken as its content. */
    private static final int SECTOR_BYTES = 512;

    private static final int BLOCK_BYTES = 1 << 16;

    private final FileChannel channel;
    private final long size;
    private final long zerosStart;

    public FileBytes(Path file) throws IOException {
        channel = FileChannel.open(file);
        try {
            size = channel.size();
            zerosStart = findTrailingZeros();
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    private long findTrailingZeros() throws IOException {
        for (long end = size; end > 0; end -= BLOCK_BYTES) {
            long start = Math.max(0, end - BLOCK_BYTES);
            ByteBuffer block = range(start, end).take((int) (end - start));
            for (int k = block.limit(); k > 0; k--) {
                if (block.get(k - 1) != 0) return start + k;
            }
        }
        return 0;
    }

    /** The position after the last byte that is not zero. */
    public long zerosStart() {
        return zerosStart;
    }

    /** The size without the zeros that a power cut may have left. */
    public long writtenSize() {
        return size - zerosStart < SECTOR_BYTES ? size : zerosStart;
    }

    /** Whether a record that ends here lies within the file and was written in full. */
    public boolean isWritten(long recordEnd) {
        return recordEnd <= zerosStart || (recordEnd == size && writtenSize() == size);
    }

    public long size() {
        return size;
    }

    public ByteInput range(long start, long end) throws DamageException {
        if (start < 0 || start > end || end > size) throw new DamageException("an offset points outside the file");
        return new ByteInput(new Range(start, end), true, start, end);
    }

    /** Streams a chunk, and verifies its size and its checksums. */
    public void read(Chunk chunk, Records records) throws IOException {
        boolean plain = chunk.compression == Compression.NONE;
        if (!plain) {
            RecordingLimits.require(chunk.size, RecordingLimits.CHUNK_BYTES, "a chunk's uncompressed size");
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

    /** Whether a range has this CRC-32. Zero stands for no CRC, and always matches. */
    public boolean matchesCrc(long start, long end, long expected) throws IOException {
        if (expected == 0) return true;
        var crc = new CRC32();
        ByteInput in = range(start, end);
        while (in.remaining() > 0) crc.update(in.take((int) Math.min(BLOCK_BYTES, in.remaining())));
        return crc.getValue() == expected;
    }

    /** The first position in a range at which these bytes start, or -1. */
    public long find(byte[] pattern, long start, long end) throws IOException {
        // Small blocks, because the match is usually near.
        for (long at = start; at < end; at += SECTOR_BYTES) {
            byte[] block = new Range(at, end).readNBytes(SECTOR_BYTES + pattern.length);
            for (int k = 0; k + pattern.length <= block.length; k++) {
                if (Arrays.equals(block, k, k + pattern.length, pattern, 0, pattern.length)) return at + k;
            }
        }
        return -1;
    }

    /** The bytes before {@link #writtenSize}. */
    public Range written() {
        return new Range(0, writtenSize());
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** A stream of a part of the file. */
    public final class Range extends InputStream {
        private final long end;
        private long position;
        private boolean endReached;

        Range(long start, long end) {
            position = start;
            this.end = end;
        }

        public long position() {
            return position;
        }

        /** Whether a reader has asked for more bytes than there are. */
        public boolean isEndReached() {
            return endReached;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            endReached = position >= end;
            if (endReached) return -1;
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
