package org.sgal.recordings.internal.px4;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.scan.SampleType;

/**
 * The layouts of {@code px4_msgs} in ROS 2, built in because many bags hold no definitions. Each lists the fields up to
 * the last one that is read. Where those differ between releases, the size of a message identifies the release.
 */
public final class Px4RosTypes {
    /** A layout, for messages of at least this size after the CDR header. */
    private record Version(int minBytes, String fields) {}

    /** @param versions ordered by falling size */
    private record Type(SampleType sampleType, List<Version> versions) {}

    private static final String TIMES = "uint64_t timestamp;uint64_t timestamp_sample;";
    private static final String IMU = "uint64_t timestamp;float[3] gyro_rad;uint32_t gyro_integral_dt;"
            + "int32_t accelerometer_timestamp_relative;float[3] accelerometer_m_s2;uint32_t accelerometer_integral_dt;";
    private static final String FIX = "float[2] unused;uint8_t fix_type;float eph;float epv;";
    private static final String INTEGER_FIX = "int32_t lat;int32_t lon;int32_t alt;int32_t alt_ellipsoid;" + FIX;
    private static final Map<String, Type> TYPES = Map.of(
            "px4_msgs/msg/SensorCombined",
            new Type(
                    SampleType.IMU,
                    List.of(
                            // The gyroscope's clipping is not read: in 1.13, with the same padded size, its byte is a
                            // counter.
                            new Version(45, IMU + "uint8_t accelerometer_clipping;"), new Version(44, IMU))),
            "px4_msgs/msg/VehicleAttitude",
            new Type(
                    SampleType.ORIENTATION,
                    List.of(new Version(49, TIMES + "float[4] q;float[4] delta_q_reset;uint8_t quat_reset_counter;"))),
            "px4_msgs/msg/VehicleLocalPosition",
            new Type(
                    SampleType.POSITION,
                    List.of(
                            new Version(
                                    180,
                                    TIMES + "bool xy_valid;bool z_valid;bool[2] unused;float[3] position;"
                                            + "float[2] delta_xy;uint8_t xy_reset_counter;float delta_z;uint8_t z_reset_counter;"))),
            "px4_msgs/msg/VehicleOdometry",
            new Type(
                    SampleType.POSE,
                    List.of(
                            // Up to 1.13, with two covariance matrices.
                            new Version(260, TIMES + "uint8_t local_frame;float[3] position;float[4] q;"),
                            new Version(
                                    114,
                                    TIMES + "uint8_t pose_frame;float[3] position;float[4] q;uint8_t velocity_frame;"
                                            + "float[15] unused;uint8_t reset_counter;"))),
            "px4_msgs/msg/SensorGps",
            new Type(
                    SampleType.FIX,
                    List.of(
                            // From 1.15.
                            new Version(
                                    156,
                                    TIMES + "uint32_t device_id;double latitude_deg;double longitude_deg;"
                                            + "double altitude_msl_m;double altitude_ellipsoid_m;" + FIX),
                            new Version(136, TIMES + "uint32_t device_id;" + INTEGER_FIX),
                            // 1.13.
                            new Version(128, "uint64_t timestamp;uint32_t device_id;" + INTEGER_FIX))));

    private final String name;
    private final Map<Version, Px4Layout> layouts = new HashMap<>();

    /** @param name a type that has a {@linkplain #sampleTypeOf sample type} */
    public Px4RosTypes(String name) {
        this.name = name;
    }

    /** Null for a type that is not read. */
    public static @Nullable SampleType sampleTypeOf(String name) {
        Type type = TYPES.get(name);
        return type == null ? null : type.sampleType;
    }

    /** Null for a message that is shorter than in any known release. */
    public @Nullable Px4Layout layoutOf(ByteBuffer message) throws DamageException {
        for (Version version : Objects.requireNonNull(TYPES.get(name)).versions) {
            if (message.remaining() < version.minBytes) continue;
            if (!layouts.containsKey(version)) layouts.put(version, Px4Layout.ofCdr(version.fields));
            return Objects.requireNonNull(layouts.get(version));
        }
        return null;
    }
}
