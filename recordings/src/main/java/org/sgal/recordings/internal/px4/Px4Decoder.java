package org.sgal.recordings.internal.px4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.log.Px4;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.FrameIds;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.SampleType;

/** Turns PX4's messages into samples, in PX4's own axes. */
public final class Px4Decoder {
    /** The lowest {@code fix_type} that has a height. */
    private static final int FIX_3D = 3;

    private static final double MAX_MICROSECONDS = 0x1p53;

    private final Channel channel;

    private final SampleType sampleType;
    private final double[] values;
    private final Map<String, Integer> resetCounters = new HashMap<>();

    public Px4Decoder(Channel channel) {
        this.channel = channel;

        sampleType = Objects.requireNonNull(channel.description().sampleType());
        values = new double[sampleType.width()];
    }

    static @Nullable SampleType sampleTypeOf(String type) {
        return switch (type) {
            case "sensor_combined" -> SampleType.IMU;
            case "vehicle_attitude", "vehicle_attitude_groundtruth" -> SampleType.ORIENTATION;
            case "vehicle_local_position", "vehicle_local_position_groundtruth" -> SampleType.POSITION;
            case "vehicle_gps_position", "sensor_gps", "vehicle_gnss", "sensor_gnss" -> SampleType.FIX;
            case "vehicle_visual_odometry", "vehicle_mocap_odometry", "vehicle_odometry" -> SampleType.POSE;
            default -> null;
        };
    }

    /** Adds a sample. A ULog file gives no receipt, so the time of publication serves as the receive time. */
    public void decode(Px4Layout layout, ByteBuffer data, @Nullable Receipt receipt) throws IOException {
        var message = new Message(layout, data);
        String invalid = readValues(message);
        double published = message.number("timestamp");
        double measured = message.numberOr("timestamp_sample", 0);
        if (!isTime(published) || !isTime(measured)) {
            invalid = "has an impossible time";
            published = measured = 0;
        }
        long stamp = nanos(measured == 0 ? published : measured);
        if (sampleType == SampleType.IMU && stamp != 0) stamp = centerImuSample(message, stamp);
        channel.add(stamp, receipt != null ? receipt : Receipt.at(nanos(published)), FrameIds.NONE, values);
        if (invalid != null) channel.series().invalidateLast(invalid);
        if (message.numberOr("gyro_clipping", 0) + message.numberOr("accelerometer_clipping", 0) > 0) {
            channel.series().countClipped();
        }
        readResets(message);
    }

    /** Returns the time of the angular rate, and stores that of the acceleration relative to it. */
    private long centerImuSample(Message message, long stamp) throws DamageException {
        long rate = Px4.meanTime(stamp, message.numberOr("gyro_integral_dt", 0));
        long acceleration = Px4.meanTime(
                stamp + nanos(message.numberOr("accelerometer_timestamp_relative", 0)),
                message.numberOr("accelerometer_integral_dt", 0));
        values[SampleType.ACCELERATION_DELAY] = (double) (acceleration - rate);
        return rate;
    }

    private static boolean isTime(double microseconds) {
        return microseconds >= 0 && microseconds < MAX_MICROSECONDS;
    }

    private static long nanos(double microseconds) {
        return 1000 * (long) microseconds;
    }

    /** Returns why the sample is invalid, if it is. */
    private @Nullable String readValues(Message message) throws DamageException {
        switch (sampleType) {
            case IMU -> {
                Arrays.fill(values, Double.NaN);
                message.copy("gyro_rad", values, 0, 3);
                message.copy("accelerometer_m_s2", values, 3, 3);
                if (!Px4.isAccelerometerValid(message.numberOr("accelerometer_timestamp_relative", 0))) {
                    return "has its acceleration marked as invalid";
                }
            }
            case ORIENTATION -> message.quaternion("q", values, 0);
            case FIX -> {
                readFix(message);
                if (message.numberOr("fix_type", FIX_3D) < FIX_3D) return "has no GNSS fix";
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
        values[SampleType.FIX_TYPE] = message.numberOr("fix_type", 0);
        values[SampleType.HAS_VELOCITY] = message.numberOr("vel_ned_valid", 1);
        values[SampleType.VELOCITY] = message.numberOr("vel_e_m_s", message.numberOr("vel_east", Double.NaN));
        values[SampleType.VELOCITY + 1] = message.numberOr("vel_n_m_s", message.numberOr("vel_north", Double.NaN));
        values[SampleType.VELOCITY + 2] = -message.numberOr("vel_d_m_s", message.numberOr("vel_down", Double.NaN));
        // Despite its name, s_variance_m_s is the speed's standard deviation.
        values[SampleType.VELOCITY_SIGMA] = message.numberOr("s_variance_m_s", message.numberOr("speed_accuracy", 0));
        if (message.layout.has("latitude_deg")) {
            values[0] = message.number("latitude_deg");
            values[1] = message.number("longitude_deg");
            values[2] = message.number("altitude_ellipsoid_m");
            return;
        }
        if (message.layout.has("latitude")) {
            values[0] = message.number("latitude");
            values[1] = message.number("longitude");
            values[2] = message.number("altitude_ellipsoid");
            return;
        }
        values[0] = message.number("lat") / 1e7;
        values[1] = message.number("lon") / 1e7;
        values[2] = message.numberOr("alt_ellipsoid", message.number("alt")) / 1e3;
    }

    /** A message holds only the last reset's size, so the sum of several between two samples is unknown. */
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

    private record Message(Px4Layout layout, ByteBuffer data) {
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
