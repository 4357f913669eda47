package org.sgal.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Builds a ULog file by the format's specification. */
final class ULogFile {
    static final int APPENDED_OFFSET_AT = 35;

    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    ULogFile(long incompatibleFlags) {
        bytes.put("ULog\u0001\u00125\u0001".getBytes(ISO_8859_1)).putLong(0);
        message('B', 0L, incompatibleFlags, 0L, 0L, 0L);
    }

    /** A vehicle that turns and moves as {@link Drive} does. Its estimator resets at sample 10. */
    static ULogFile flight(long incompatibleFlags) {
        var file = new ULogFile(incompatibleFlags)
                .message('F', "pair:uint16_t[2] a;uint8_t[4] _padding0;")
                .message(
                        'F',
                        "vehicle_attitude:uint64_t timestamp;pair[2] nested;float[4] q;float[4] delta_q_reset;uint8_t quat_reset_counter;uint8_t[7] _padding0;")
                .message(
                        'F',
                        "vehicle_local_position:uint64_t timestamp;float x;float y;float z;float[2] delta_xy;bool xy_valid;uint8_t xy_reset_counter;")
                .message(
                        'F',
                        "vehicle_visual_odometry:uint64_t timestamp;uint64_t timestamp_sample;float[3] position;float[4] q;")
                .message(
                        'F',
                        "sensor_gps:uint64_t timestamp;double latitude_deg;double longitude_deg;double altitude_ellipsoid_m;uint8_t fix_type;")
                .message('A', (byte) 0, (short) 0, "vehicle_attitude")
                .message('A', (byte) 0, (short) 1, "vehicle_local_position")
                .message('A', (byte) 0, (short) 2, "vehicle_visual_odometry")
                .message('A', (byte) 1, (short) 3, "sensor_gps")
                .message('Z', "a message of a later version");
        for (int i = 0; i < 20; i++) {
            long time = 1_000_000 + 10_000L * i;
            boolean early = i < 10;
            file.message('D', (short) 0, time, 0L, 0L, yaw(0.02 * i - (early ? 0.5 : 0)), yaw(0.5), (byte)
                    (early ? 255 : 0));
            float[] position = {0.1f * i - (early ? 4 : 0), 2, 3, 4, 0};
            if (i % 2 == 0)
                file.message('D', (short) 1, time, position, (byte) (i > 0 ? 1 : 0), (byte) (early ? 0 : 1));
            file.message('D', (short) 2, time + 300, time, new float[] {0.1f * i, 2, 3}, yaw(0.02 * i));
            file.message('D', (short) 3, time, 48.0, 11.0 + 1e-6 * (i - 1), 500.0, (byte) (i > 0 ? 3 : 0));
        }
        return file;
    }

    private static float[] yaw(double angle) {
        return new float[] {(float) Math.cos(angle / 2), 0, 0, (float) Math.sin(angle / 2)};
    }

    ULogFile message(char letter, Object... fields) {
        int start = bytes.position();
        bytes.putShort((short) 0).put((byte) letter);
        for (Object field : fields) {
            switch (field) {
                case Byte value -> bytes.put(value);
                case Short value -> bytes.putShort(value);
                case Integer value -> bytes.putInt(value);
                case Long value -> bytes.putLong(value);
                case Double value -> bytes.putDouble(value);
                case String text -> bytes.put(text.getBytes(UTF_8));
                default -> {
                    for (float value : (float[]) field) bytes.putFloat(value);
                }
            }
        }
        bytes.putShort(start, (short) (bytes.position() - start - 3));
        return this;
    }

    ULogFile raw(byte[] content) {
        bytes.put(content);
        return this;
    }

    ULogFile sync() {
        return message('S', 0x12bb0c252013732fL);
    }

    /** Breaks off the last message, and lets appended data start there. */
    ULogFile crash() {
        bytes.position(bytes.position() - 5).putLong(APPENDED_OFFSET_AT, bytes.position());
        return this;
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
