package org.sgal.recordings.internal.bytes;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import net.jpountz.xxhash.StreamingXXHash32;
import net.jpountz.xxhash.XXHashFactory;

/**
 * The content of lz4 frames, whose blocks lz4-java decompresses. Its own frame reader refuses linked blocks, which MCAP's C++
 * writer makes, and that of Commons Compress is over ten times slower.
 */
final class Lz4Frames extends InputStream {
    private static final int MAGIC = 0x184D2204;
    private static final int VERSION_MASK = 0xc0;
    private static final int VERSION = 0x40;
    private static final int INDEPENDENT_BLOCKS = 0x20;
    private static final int BLOCK_CHECKSUMS = 0x10;
    private static final int CONTENT_SIZE = 0x08;
    private static final int CONTENT_CHECKSUM = 0x04;
    private static final int DICTIONARY = 0x01;

    /** How far back a match may reach. */
    private static final int WINDOW_BYTES = 1 << 16;

    /** A token's count of literals continues in the following bytes if it has this value. */
    private static final int MORE_LITERALS = 15;

    private final InputStream in;
    private final LZ4SafeDecompressor blocks = LZ4Factory.safeInstance().safeDecompressor();
    private final XXHashFactory hashes = XXHashFactory.safeInstance();
    private final StreamingXXHash32 contentHash = hashes.newStreamingHash32(0);

    /** The end of the earlier content, for linked blocks, and then the current block. */
    private byte[] content = new byte[0];

    private int position;
    private int end;
    private int flags;
    private int largestBlock;
    private boolean inFrame;

    Lz4Frames(InputStream in) {
        this.in = in;
    }

    @Override
    public int read() throws IOException {
        return fill() ? Byte.toUnsignedInt(content[position++]) : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!fill()) return -1;
        int count = Math.min(length, end - position);
        System.arraycopy(content, position, target, offset, count);
        position += count;
        return count;
    }

    private boolean fill() throws IOException {
        while (position == end) {
            if (!inFrame && !readHeader()) return false;
            readBlock();
        }
        return true;
    }

    private boolean readHeader() throws IOException {
        int first = in.read();
        if (first < 0) return false;
        ByteBuffer start = ByteBuffer.allocate(6)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) first)
                .put(bytes(5));
        flags = start.get(4);
        int sizeCode = start.get(5) >> 4;
        if (start.getInt(0) != MAGIC || (flags & VERSION_MASK) != VERSION || has(DICTIONARY) || sizeCode < 4) {
            throw new IOException("a frame has no valid header");
        }
        // The chunk states the size too, and a wrong flag cannot pass the checks that follow.
        bytes((has(CONTENT_SIZE) ? Long.BYTES : 0) + 1);
        largestBlock = 1 << (8 + 2 * sizeCode);
        if (content.length < WINDOW_BYTES + largestBlock) content = new byte[WINDOW_BYTES + largestBlock];
        position = end = 0;
        contentHash.reset();
        inFrame = true;
        return true;
    }

    private void readBlock() throws IOException {
        int header = readInt();
        if (header == 0) {
            if (has(CONTENT_CHECKSUM)) requireChecksum(contentHash.getValue());
            inFrame = false;
            return;
        }
        int size = header & Integer.MAX_VALUE;
        if (size > largestBlock) throw new IOException("a block is larger than its frame allows");
        byte[] block = bytes(size);
        if (has(BLOCK_CHECKSUMS)) requireChecksum(hashes.hash32().hash(block, 0, size, 0));
        position = has(INDEPENDENT_BLOCKS) ? 0 : Math.min(end, WINDOW_BYTES);
        System.arraycopy(content, end - position, content, 0, position);
        if (header < 0) {
            System.arraycopy(block, 0, content, position, size);
            end = position + size;
        } else {
            byte[] whole = position == 0 ? block : withWindow(block);
            end = blocks.decompress(whole, 0, whole.length, content, 0, position + largestBlock);
        }
        if (has(CONTENT_CHECKSUM)) contentHash.update(content, position, end - position);
    }

    /** Makes a linked block independent, by putting the earlier content in front of its first literals. */
    private byte[] withWindow(byte[] block) {
        int literals = Byte.toUnsignedInt(block[0]) >> 4;
        int next = 1;
        for (boolean more = literals == MORE_LITERALS; more; more = block[next++] == -1) {
            literals += Byte.toUnsignedInt(block[next]);
        }
        literals += position;
        var whole = new ByteArrayOutputStream(2 * WINDOW_BYTES + block.length);
        whole.write((Math.min(literals, MORE_LITERALS) << 4) | (block[0] & 0x0f));
        for (int left = literals - MORE_LITERALS; left >= 0; left -= 0xff) whole.write(Math.min(left, 0xff));
        whole.write(content, 0, position);
        whole.write(block, next, block.length - next);
        return whole.toByteArray();
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }

    private void requireChecksum(int found) throws IOException {
        if (readInt() != found) throw new IOException("a checksum does not match");
    }

    private int readInt() throws IOException {
        return ByteBuffer.wrap(bytes(Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
    }

    private byte[] bytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        if (in.readNBytes(bytes, 0, count) < count) throw new EOFException("a frame ends early");
        return bytes;
    }
}
