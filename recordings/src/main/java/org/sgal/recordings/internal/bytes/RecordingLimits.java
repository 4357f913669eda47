package org.sgal.recordings.internal.bytes;

/** Upper limits on the content of a recording. Each is far above real use and is listed in docs/recordings.md. */
public final class RecordingLimits {
    /** Bytes in a message that is decoded. Messages that are skipped may have any size. */
    public static final int MESSAGE_BYTES = 64 << 20;

    /** Bytes that a compressed chunk may expand to. */
    public static final int CHUNK_BYTES = 1 << 30;

    /** Bytes in the name of a topic, a type or a frame. */
    public static final int NAME_BYTES = 1 << 10;

    /** Topics and tf links together, and connections. */
    public static final int TOPICS = 1 << 16;

    /** Bytes in {@code metadata.yaml}. */
    public static final int METADATA_BYTES = 16 << 20;

    /** Bytes that each byte of a compressed part may expand to, beyond the size of one chunk. */
    public static final int PART_RATIO = 1000;

    private RecordingLimits() {}

    /** Returns the size, which must not be above the limit. */
    public static int require(long size, int limit, String what) throws DamageException {
        if (size >= 0 && size <= limit) return (int) size;
        throw new DamageException(
                what + " is " + Long.toUnsignedString(size) + ", above the limit of " + limit,
                "if the file is not damaged, filter it down to the topics that you need");
    }
}
