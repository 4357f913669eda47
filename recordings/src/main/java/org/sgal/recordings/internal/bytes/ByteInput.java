package org.sgal.recordings.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Little-endian numbers from a stream. No read passes the end of the record that was entered last. */
public final class ByteInput {
    private static final int BUFFER_BYTES = 1 << 16;

    private final InputStream in;
    private final boolean seekable;
    private final ByteBuffer buffer;
    private long position;
    private long end;

    /** @param seekable whether the stream may skip, which it must not if it decompresses or checksums its bytes */
    ByteInput(InputStream in, boolean seekable, long position, long end) {
        this.in = in;
        this.seekable = seekable;
        this.position = position;
        this.end = end;
        buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, end - position))
                .order(ByteOrder.LITTLE_ENDIAN)
                .limit(0);
    }

    public long position() {
        return position;
    }

    public long remaining() {
        return end - position;
    }

    /** Whether this many bytes remain. The count is unsigned. */
    public boolean has(long count) {
        return count >= 0 && count <= remaining();
    }

    /** Narrows the input to the next bytes, and returns what {@link #leave} needs. */
    public long enter(long length) throws DamageException {
        require(length);
        long outerEnd = end;
        end = position + length;
        return outerEnd;
    }

    /** Skips the rest of what was entered. */
    public void leave(long outerEnd) throws IOException {
        skip(remaining());
        end = outerEnd;
    }

    public int u8() throws IOException {
        return Byte.toUnsignedInt(next(Byte.BYTES).get());
    }

    public int u16() throws IOException {
        return Short.toUnsignedInt(next(Short.BYTES).getShort());
    }

    public long u32() throws IOException {
        return Integer.toUnsignedLong(next(Integer.BYTES).getInt());
    }

    public long i64() throws IOException {
        return next(Long.BYTES).getLong();
    }

    /** The name of a topic, a type or an encoding. */
    public String name(long length) throws IOException {
        require(length);
        return UTF_8.decode(take(RecordingLimits.require(length, RecordingLimits.NAME_BYTES, "a name's length")))
                .toString();
    }

    /** The next bytes, valid until the next call. */
    public ByteBuffer take(int count) throws IOException {
        if (count <= buffer.capacity()) {
            int start = next(count).position();
            buffer.position(start + count);
            return buffer.slice(start, count).order(ByteOrder.LITTLE_ENDIAN);
        }
        require(count);
        ByteBuffer large = ByteBuffer.allocate(count).put(buffer);
        while (large.hasRemaining()) read(large);
        position += count;
        return large.flip().order(ByteOrder.LITTLE_ENDIAN);
    }

    public void skip(long count) throws IOException {
        require(count);
        position += count;
        long left = count;
        while (left > buffer.remaining()) {
            left -= buffer.remaining();
            buffer.clear();
            if (seekable) left -= in.skip(left);
            else read(buffer);
            buffer.flip();
        }
        buffer.position(buffer.position() + (int) left);
    }

    /** Whether the stream ends here. Asking makes a decompressor verify its checksum. */
    boolean isExhausted() throws IOException {
        return !buffer.hasRemaining() && in.read() < 0;
    }

    private ByteBuffer next(int count) throws IOException {
        require(count);
        if (buffer.remaining() < count) {
            buffer.compact();
            while (buffer.position() < count) read(buffer);
            buffer.flip();
        }
        position += count;
        return buffer;
    }

    private void read(ByteBuffer target) throws IOException {
        int count = in.read(target.array(), target.arrayOffset() + target.position(), target.remaining());
        if (count < 0) throw new DamageException("the data ends before its stated size");
        target.position(target.position() + count);
    }

    private void require(long count) throws DamageException {
        if (!has(count)) {
            throw new DamageException("a record or field needs " + Long.toUnsignedString(count) + " bytes, but only "
                    + remaining() + " are left for it");
        }
    }
}
