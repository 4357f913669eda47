package org.sgal.recordings.internal.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import gnu.trove.list.array.TDoubleArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** The samples of a log as ROS 2 messages. */
public final class CdrMessages {
    private static final String SEPARATOR = "=".repeat(80) + "\nMSG: ";
    private static final String XYZ = "float64 x\nfloat64 y\nfloat64 z\n";
    private static final String SHARED = SEPARATOR + "std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id\n"
            + SEPARATOR + "builtin_interfaces/Time\nint32 sec\nuint32 nanosec\n"
            + SEPARATOR + "geometry_msgs/Quaternion\n" + XYZ + "float64 w\n";
    private static final String POSE = "std_msgs/Header header\ngeometry_msgs/Pose pose\n" + SHARED
            + SEPARATOR + "geometry_msgs/Pose\ngeometry_msgs/Point position\ngeometry_msgs/Quaternion orientation\n"
            + SEPARATOR + "geometry_msgs/Point\n" + XYZ;
    private static final String IMU = """
            std_msgs/Header header
            geometry_msgs/Quaternion orientation
            float64[9] orientation_covariance
            geometry_msgs/Vector3 angular_velocity
            float64[9] angular_velocity_covariance
            geometry_msgs/Vector3 linear_acceleration
            float64[9] linear_acceleration_covariance
            """ + SHARED + SEPARATOR + "geometry_msgs/Vector3\n" + XYZ;
    private static final byte[] LITTLE_ENDIAN = {0, 1, 0, 0};
    private static final long NANOS = 1_000_000_000;
    private static final int COVARIANCE = 9;

    private CdrMessages() {}

    public static String type(SensorLog log) {
        if (log instanceof Trajectory) return "geometry_msgs/msg/PoseStamped";
        if (log instanceof ImuLog) return "sensor_msgs/msg/Imu";
        throw new IllegalArgumentException("only trajectories and IMU logs can be recorded, not " + log);
    }

    public static String definition(SensorLog log) {
        return log instanceof Trajectory ? POSE : IMU;
    }

    public static byte[] message(SensorLog log, int sample, String frame) {
        long stamp = log.stampNanos(sample);
        if (stamp < 0 || stamp / NANOS > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a recording for ROS 2 cannot hold the stamp of " + stamp + " ns");
        }
        byte[] name = (frame + "\0").getBytes(UTF_8);
        double[] numbers = numbers(log, sample);
        int header = (3 * Integer.BYTES + name.length + Double.BYTES - 1) & -Double.BYTES;
        ByteBuffer message = ByteBuffer.allocate(LITTLE_ENDIAN.length + header + numbers.length * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        message.put(LITTLE_ENDIAN).putInt((int) (stamp / NANOS)).putInt((int) (stamp % NANOS));
        message.putInt(name.length).put(name).position(LITTLE_ENDIAN.length + header);
        message.asDoubleBuffer().put(numbers);
        return message.array();
    }

    private static double[] numbers(SensorLog log, int sample) {
        var numbers = new TDoubleArrayList();
        if (log instanceof ImuLog imu) {
            // A first covariance of -1 says that there is no orientation.
            numbers.add(new double[] {0, 0, 0, 1, -1});
            numbers.add(new double[COVARIANCE - 1]);
            for (Vector3 reading : List.of(imu.angularRate(sample), imu.acceleration(sample))) {
                numbers.add(reading.toArray());
                numbers.add(new double[COVARIANCE]);
            }
        } else {
            SGal3 pose = ((Trajectory) log).pose(sample);
            numbers.add(pose.position().toArray());
            numbers.add(pose.rotation().quaternion());
        }
        return numbers.toArray();
    }
}
