package org.sgal.recordings.internal.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import gnu.trove.list.array.TDoubleArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The samples of a log as ROS 2 messages. */
public final class CdrMessages {
    private static final String SEPARATOR = "=".repeat(80) + "\nMSG: ";
    private static final String XYZ = "float64 x\nfloat64 y\nfloat64 z\n";
    private static final String HEADER = SEPARATOR + "std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id\n"
            + SEPARATOR + "builtin_interfaces/Time\nint32 sec\nuint32 nanosec\n";
    private static final String POINT = SEPARATOR + "geometry_msgs/Point\n" + XYZ;
    private static final String QUATERNION = SEPARATOR + "geometry_msgs/Quaternion\n" + XYZ + "float64 w\n";

    /** A message type, with the definition of its fields after the header. */
    private record Layout(String type, String fields) {}

    private static final Layout POSE_STAMPED = new Layout(
            "geometry_msgs/msg/PoseStamped",
            "geometry_msgs/Pose pose\n" + SEPARATOR
                    + "geometry_msgs/Pose\ngeometry_msgs/Point position\ngeometry_msgs/Quaternion orientation\n" + POINT
                    + QUATERNION);
    private static final Layout POINT_STAMPED =
            new Layout("geometry_msgs/msg/PointStamped", "geometry_msgs/Point point\n" + POINT);
    private static final Layout QUATERNION_STAMPED =
            new Layout("geometry_msgs/msg/QuaternionStamped", "geometry_msgs/Quaternion quaternion\n" + QUATERNION);
    private static final Layout IMU =
            new Layout("sensor_msgs/msg/Imu", """
            geometry_msgs/Quaternion orientation
            float64[9] orientation_covariance
            geometry_msgs/Vector3 angular_velocity
            float64[9] angular_velocity_covariance
            geometry_msgs/Vector3 linear_acceleration
            float64[9] linear_acceleration_covariance
            """ + QUATERNION + SEPARATOR + "geometry_msgs/Vector3\n" + XYZ);
    private static final Layout FIX = new Layout(
            "sensor_msgs/msg/NavSatFix", """
            sensor_msgs/NavSatStatus status
            float64 latitude
            float64 longitude
            float64 altitude
            float64[9] position_covariance
            uint8 position_covariance_type
            """ + SEPARATOR + "sensor_msgs/NavSatStatus\nint8 status\nuint16 service\n");

    private static final byte[] LITTLE_ENDIAN = {0, 1, 0, 0};
    private static final long NANOS = 1_000_000_000;
    private static final int COVARIANCE = 9;
    private static final byte DIAGONAL_KNOWN = 2;

    private CdrMessages() {}

    public static String type(SensorLog log) {
        return layout(log).type;
    }

    public static String definition(SensorLog log) {
        return "std_msgs/Header header\n" + layout(log).fields + HEADER;
    }

    private static Layout layout(SensorLog log) {
        return switch (log) {
            case Trajectory _ -> POSE_STAMPED;
            case OrientationLog _ -> QUATERNION_STAMPED;
            case PositionLog positions -> positions.origin().isPresent() ? FIX : POINT_STAMPED;
            case ImuLog _, GyroscopeLog _ -> IMU;
        };
    }

    public static byte[] message(SensorLog log, int sample, String frame) {
        long stamp = log.stampNanos(sample);
        if (stamp < 0 || stamp / NANOS > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a recording for ROS 2 cannot hold the stamp of " + stamp + " ns");
        }
        byte[] name = (frame + "\0").getBytes(UTF_8);
        double[] numbers = numbers(log, sample);
        boolean fix = layout(log).equals(FIX);
        int end = 3 * Integer.BYTES + name.length;
        // A fix's status and service stay zero.
        if (fix) end = aligned(end + Byte.BYTES, Short.BYTES) + Short.BYTES;
        int numbersAt = LITTLE_ENDIAN.length + aligned(end, Double.BYTES);
        ByteBuffer message = ByteBuffer.allocate(numbersAt + numbers.length * Double.BYTES + (fix ? Byte.BYTES : 0))
                .order(ByteOrder.LITTLE_ENDIAN);
        message.put(LITTLE_ENDIAN).putInt((int) (stamp / NANOS)).putInt((int) (stamp % NANOS));
        message.putInt(name.length).put(name).position(numbersAt);
        for (double number : numbers) message.putDouble(number);
        if (fix && ((PositionLog) log).sigmas(sample).isPresent()) message.put(DIAGONAL_KNOWN);
        return message.array();
    }

    private static int aligned(int position, int size) {
        return (position + size - 1) & -size;
    }

    private static double[] numbers(SensorLog log, int sample) {
        var numbers = new TDoubleArrayList();
        switch (log) {
            case Trajectory poses -> {
                numbers.add(poses.pose(sample).position().toArray());
                numbers.add(poses.pose(sample).rotation().quaternion());
            }
            case OrientationLog orientations ->
                numbers.add(orientations.orientation(sample).quaternion());
            case PositionLog positions -> numbers.add(position(positions, sample));
            case ImuLog imu -> addImu(numbers, imu.angularRate(sample), imu.acceleration(sample));
            case GyroscopeLog gyroscope -> addImu(numbers, gyroscope.angularRate(sample), null);
        }
        return numbers.toArray();
    }

    private static double[] position(PositionLog log, int sample) {
        GeodeticPoint fix = log.fix(sample).orElse(null);
        if (fix == null) return log.position(sample).toArray();
        double[] numbers = Arrays.copyOf(
                new double[] {fix.latitude(), fix.longitude(), log.isPlanar() ? Double.NaN : fix.height()},
                3 + COVARIANCE);
        double[] sigmas = log.sigmas(sample).orElse(Vector3.ZERO).toArray();
        for (int axis = 0; axis < 3; axis++) numbers[3 + 4 * axis] = sigmas[axis] * sigmas[axis];
        return numbers;
    }

    private static void addImu(TDoubleArrayList numbers, Vector3 rate, @Nullable Vector3 acceleration) {
        addImuPart(numbers, SO3.IDENTITY.quaternion(), false);
        addImuPart(numbers, rate.toArray(), true);
        addImuPart(
                numbers, Objects.requireNonNullElse(acceleration, Vector3.ZERO).toArray(), acceleration != null);
    }

    /** A first covariance of -1 marks the part as absent. */
    private static void addImuPart(TDoubleArrayList numbers, double[] values, boolean present) {
        numbers.add(values);
        numbers.add(present ? 0 : -1);
        numbers.add(new double[COVARIANCE - 1]);
    }
}
