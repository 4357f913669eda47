package org.sgal.recordings.internal.ros;

import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.scan.SampleType;

/** The message types that are read. Their layouts are built in, since many bags hold no definitions. */
enum RosType {
    IMU(SampleType.IMU),
    ODOMETRY(SampleType.POSE),
    POSE(SampleType.POSE),
    POSE_WITH_COVARIANCE(SampleType.POSE),
    TRANSFORM(SampleType.POSE),
    PATH(SampleType.POSE),
    TF(SampleType.LINKS),
    POINT(SampleType.POSITION),
    QUATERNION(SampleType.ORIENTATION),
    FIX(SampleType.FIX);

    private final SampleType sampleType;

    RosType(SampleType sampleType) {
        this.sampleType = sampleType;
    }

    SampleType sampleType() {
        return sampleType;
    }

    /** By its name in ROS 1 or ROS 2. */
    static @Nullable RosType named(String type) {
        return switch (type.replace("/msg/", "/")) {
            case "sensor_msgs/Imu" -> IMU;
            case "nav_msgs/Odometry" -> ODOMETRY;
            case "geometry_msgs/PoseStamped" -> POSE;
            case "geometry_msgs/PoseWithCovarianceStamped" -> POSE_WITH_COVARIANCE;
            case "geometry_msgs/TransformStamped" -> TRANSFORM;
            case "nav_msgs/Path" -> PATH;
            case "tf2_msgs/TFMessage", "tf/tfMessage" -> TF;
            case "geometry_msgs/PointStamped" -> POINT;
            case "geometry_msgs/QuaternionStamped" -> QUATERNION;
            case "sensor_msgs/NavSatFix" -> FIX;
            default -> null;
        };
    }
}
