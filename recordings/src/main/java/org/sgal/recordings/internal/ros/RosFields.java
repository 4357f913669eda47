package org.sgal.recordings.internal.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.Compression;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;

/** The fields of one message, in ROS 1's encoding or in CDR. Reading past its end is a buffer underflow. */
final class RosFields {
    private static final int CDR_HEADER_BYTES = 4;
    private static final int CDR_BIG_ENDIAN = 0;
    private static final int CDR_LITTLE_ENDIAN = 1;

    private final ByteBuffer bytes;
    private final boolean cdr;

    private RosFields(ByteBuffer bytes, boolean cdr) {
        this.bytes = bytes;
        this.cdr = cdr;
    }

    static RosFields ofRos1(ByteBuffer message) {
        return new RosFields(message.order(ByteOrder.LITTLE_ENDIAN), false);
    }

    static RosFields ofCdr(ByteBuffer stored) throws IOException {
        return new RosFields(cdrBody(stored), true);
    }

    /** The bytes after the encapsulation header, with the byte order that it states. */
    static ByteBuffer cdrBody(ByteBuffer stored) throws IOException {
        // No CDR header equals zstd's magic number, so rosbag2's per-message compression needs no metadata.
        ByteBuffer message = Compression.startsZstdFrame(stored) ? Compression.ZSTD.decompress(stored) : stored;
        if (message.remaining() < CDR_HEADER_BYTES) throw new DamageException("it is too short for CDR");
        int kind = message.order(ByteOrder.BIG_ENDIAN).getInt() >>> Short.SIZE;
        if (kind != CDR_BIG_ENDIAN && kind != CDR_LITTLE_ENDIAN) {
            throw new DamageException(
                    "it is encoded as " + encapsulation(kind) + ", not as plain CDR",
                    "record it again with the middleware's default data representation");
        }
        return message.slice().order(kind == CDR_BIG_ENDIAN ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** The lowest bit is the byte order. The RTPS and XTypes standards number the second version differently. */
    private static String encapsulation(int kind) {
        String order = kind % 2 == 0 ? "_BE" : "_LE";
        return switch (kind & ~1) {
            case 0x02 -> "PL_CDR" + order;
            case 0x06, 0x10 -> "CDR2" + order + " (XCDR2)";
            case 0x08, 0x14 -> "D_CDR2" + order + " (XCDR2)";
            case 0x0a, 0x12 -> "PL_CDR2" + order + " (XCDR2)";
            default -> "the unknown kind 0x" + Integer.toHexString(kind);
        };
    }

    /** Reads a header up to its frame, and returns its stamp in nanoseconds. */
    long stamp() {
        if (!cdr) u32();
        long seconds = cdr ? (int) u32() : u32();
        return seconds * 1_000_000_000 + u32();
    }

    /** A frame's name, with no leading slash. */
    String frame() throws DamageException {
        byte[] text = new byte[RecordingLimits.require(u32(), RecordingLimits.NAME_BYTES, "a frame name's length")];
        bytes.get(text);
        int end = cdr && text.length > 0 && text[text.length - 1] == 0 ? text.length - 1 : text.length;
        int start = end > 0 && text[0] == '/' ? 1 : 0;
        return new String(text, start, end - start, UTF_8);
    }

    void skipString() {
        skip(u32());
    }

    byte i8() {
        return bytes.get();
    }

    void skipShort() {
        align(Short.BYTES);
        skip(Short.BYTES);
    }

    long u32() {
        align(Integer.BYTES);
        return Integer.toUnsignedLong(bytes.getInt());
    }

    double f64() {
        align(Double.BYTES);
        return bytes.getDouble();
    }

    void doubles(double[] target, int first, int count) {
        for (int k = first; k < first + count; k++) target[k] = f64();
    }

    void skipDoubles(int count) {
        align(Double.BYTES);
        skip((long) count * Double.BYTES);
    }

    /** CDR may be padded at its end. In ROS 1, more bytes mean another layout. */
    void requireEnd() throws DamageException {
        if (!cdr && bytes.hasRemaining()) {
            throw new DamageException("it is " + Messages.count(bytes.remaining(), "byte") + " longer than its type");
        }
    }

    private void align(int size) {
        if (cdr) skip(-bytes.position() & (size - 1));
    }

    private void skip(long count) {
        if (count > bytes.remaining()) throw new BufferUnderflowException();
        bytes.position(bytes.position() + (int) count);
    }
}
