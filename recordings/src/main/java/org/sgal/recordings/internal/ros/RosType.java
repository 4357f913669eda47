package org.sgal.recordings.internal.ros;

import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.scan.Shape;

/** The message types that are read. Their layouts are built in, since many bags hold no definitions. */
enum RosType {
    IMU(Shape.IMU),
    ODOMETRY(Shape.POSE),
    POSE(Shape.POSE),
    POSE_WITH_COVARIANCE(Shape.POSE),
    TRANSFORM(Shape.POSE),
    PATH(Shape.POSE),
    TF(Shape.LINKS),
    POINT(Shape.POSITION),
    QUATERNION(Shape.ORIENTATION),
    FIX(Shape.FIX);

    private final Shape shape;

    RosType(Shape shape) {
        this.shape = shape;
    }

    Shape shape() {
        return shape;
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
