package org.sgal.recordings.internal.ulog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Frames;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Shape;

/** Turns PX4's messages into samples, in PX4's own axes. */
final class ULogDecoder implements Channel.Decoder {
    /** The least {@code fix_type} that has a height. */
    private static final int FIX_3D = 3;

    private static final double MOST_MICROSECONDS = 0x1p53;

    private final Channel channel;
    private final Map<String, String> formats;
    private final Shape shape;
    private final double[] values;
    private final Map<String, Integer> resetCounters = new HashMap<>();
    private @Nullable ULogLayout parsed;

    ULogDecoder(Channel channel, Map<String, String> formats) {
        this.channel = channel;
        this.formats = formats;
        shape = Objects.requireNonNull(channel.description().shape());
        values = new double[shape.width()];
    }

    static @Nullable Shape shapeOf(String type) {
        return switch (type) {
            case "sensor_combined" -> Shape.IMU;
            case "vehicle_attitude", "vehicle_attitude_groundtruth" -> Shape.ORIENTATION;
            case "vehicle_local_position", "vehicle_local_position_groundtruth" -> Shape.POSITION;
            case "vehicle_gps_position", "sensor_gps" -> Shape.FIX;
            case "vehicle_visual_odometry", "vehicle_mocap_odometry", "vehicle_odometry" -> Shape.POSE;
            default -> null;
        };
    }

    @Override
    public void decode(ByteBuffer data, Receipt unused) throws IOException {
        if (parsed == null) parsed = ULogLayout.of(channel.description().type(), formats);
        parsed.requireFit(data);
        var message = new Message(parsed, data);
        String invalid = readValues(message);
        long published = nanos(message.number("timestamp"));
        long measured = nanos(message.numberOr("timestamp_sample", 0));
        channel.add(measured == 0 ? published : measured, Receipt.at(published), Frames.NONE, values);
        if (invalid != null) channel.series().invalidateLast(invalid);
        readResets(message);
    }

    private static long nanos(double microseconds) throws DamageException {
        if (!(microseconds >= 0 && microseconds < MOST_MICROSECONDS)) {
            throw new DamageException("its time of " + microseconds + " microseconds is impossible");
        }
        return 1000 * (long) microseconds;
    }

    /** Returns why the sample is invalid, if it is. */
    private @Nullable String readValues(Message message) throws DamageException {
        switch (shape) {
            case IMU -> {
                Arrays.fill(values, Double.NaN);
                message.copy("gyro_rad", values, 0, 3);
                message.copy("accelerometer_m_s2", values, 3, 3);
            }
            case ORIENTATION -> message.quaternion("q", values, 0);
            case FIX -> {
                readFix(message);
                if (message.numberOr("fix_type", FIX_3D) < FIX_3D) return "has no satellite fix";
            }
            case POSITION -> {
                readPosition(message);
                if (message.numberOr("xy_valid", 1) == 0 || message.numberOr("z_valid", 1) == 0) {
                    return "has xy_valid or z_valid unset";
                }
            }
            default -> {
                readPosition(message);
                message.quaternion("q", values, 3);
            }
        }
        return null;
    }

    private void readPosition(Message message) throws DamageException {
        if (message.layout.has("position")) {
            message.copy("position", values, 0, 3);
            return;
        }
        values[0] = message.number("x");
        values[1] = message.number("y");
        values[2] = message.number("z");
    }

    private void readFix(Message message) throws DamageException {
        values[3] = values[4] = message.numberOr("eph", 0);
        values[5] = message.numberOr("epv", 0);
        if (message.layout.has("latitude_deg")) {
            values[0] = message.number("latitude_deg");
            values[1] = message.number("longitude_deg");
            values[2] = message.number("altitude_ellipsoid_m");
            return;
        }
        values[0] = message.number("lat") / 1e7;
        values[1] = message.number("lon") / 1e7;
        values[2] = message.numberOr("alt_ellipsoid", message.number("alt")) / 1e3;
    }

    /** A message tells the size of the last reset only, so that of several between two samples is unknown. */
    private void readResets(Message message) throws DamageException {
        for (String counter : List.of("quat_reset_counter", "xy_reset_counter", "z_reset_counter", "reset_counter")) {
            int now = (int) message.numberOr(counter, 0);
            int resets = (now - Objects.requireNonNullElse(resetCounters.put(counter, now), now)) & 0xff;
            if (resets > 0) channel.series().resetBeforeLast(resets == 1 ? change(message, counter) : null);
        }
    }

    private static @Nullable SGal3 change(Message message, String counter) throws DamageException {
        double[] change = {0, 0, 0, 0, 0, 0, 1};
        switch (counter) {
            case "quat_reset_counter" -> message.quaternion("delta_q_reset", change, 3);
            case "xy_reset_counter" -> message.copy("delta_xy", change, 0, 2);
            case "z_reset_counter" -> message.copy("delta_z", change, 2, 1);
            default -> {
                return null;
            }
        }
        if (!Arrays.stream(change).allMatch(Double::isFinite) || !Rotations.isNearUnit(change, 3)) return null;
        return SGal3.ofPose(SO3.ofQuaternion(change[3], change[4], change[5], change[6]), Vector3.fromArray(change, 0));
    }

    private record Message(ULogLayout layout, ByteBuffer data) {
        double number(String name) throws DamageException {
            return layout.number(data, name, 0);
        }

        double numberOr(String name, double absent) throws DamageException {
            return layout.numberOr(data, name, absent);
        }

        void copy(String name, double[] target, int first, int count) throws DamageException {
            for (int k = 0; k < count; k++) target[first + k] = layout.number(data, name, k);
        }

        /** PX4 puts w first. */
        void quaternion(String name, double[] target, int first) throws DamageException {
            for (int k = 0; k < 4; k++) target[first + k] = layout.number(data, name, (k + 1) % 4);
        }
    }
}
