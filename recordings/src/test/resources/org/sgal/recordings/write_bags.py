"""Writes the test drive as ROS 1 bags into the current folder, with ROS's own library. Drive.java has its values."""
import math
import os
import shutil
import sys

try:
    import rosbag
    import roslz4  # noqa: F401
    from genpy import Time
    from geometry_msgs.msg import PoseStamped, TransformStamped, Vector3
    from nav_msgs.msg import Odometry, Path
    from sensor_msgs.msg import Image, Imu, NavSatFix
    from tf2_msgs.msg import TFMessage
except ImportError as missing:
    print(missing)
    sys.exit(77)

SAMPLES = 60


def time(i, late=0):
    return Time(1700000000, 123456789 + 10000000 * i + late)


def stamped(message, i, frame="odom"):
    message.header.stamp, message.header.frame_id = time(i), frame
    return message


def place(position, rotation, i):
    position.x, position.y, position.z = 0.1 * i, 2, 3
    rotation.z, rotation.w = math.sin(0.01 * i), math.cos(0.01 * i)


def link(parent, child, i, step):
    message = stamped(TransformStamped(child_frame_id=child), i, parent)
    place(message.transform.translation, message.transform.rotation, step)
    return message


def imu(i, unit=1):
    message = stamped(Imu(), i, "imu")
    rate, force = message.angular_velocity, message.linear_acceleration
    rate.x, rate.y, rate.z = 0.01 * i, 0.2, 0.3
    force.x, force.y, force.z = 0.4 / unit, 0.5 / unit, 9.8 / unit
    return message


def pose(i):
    message = stamped(PoseStamped(), i)
    place(message.pose.position, message.pose.orientation, i)
    return message


def odometry(i, child, step):
    message = stamped(Odometry(child_frame_id=child), i)
    place(message.pose.pose.position, message.pose.pose.orientation, step)
    return message


def drive(i):
    if i == 0:
        yield "/tf_static", TFMessage([link("base", "cam.left", -5, 7)])
    yield "/imu", imu(i)
    yield "/odom", odometry(i, "base", i)
    yield "/tf", TFMessage([link("/odom", "/base", i, i)])
    if i % 10 == 0:
        yield "/image", Image(data=bytes(range(250)) * 8)


def oddities(i):
    yield "/in_g", imu(i, 9.80665)
    message = imu(i)
    message.header.stamp = Time(0)
    yield "/unstamped", message
    message = imu(i)
    message.header.stamp = Time(0, 10000000 * i)
    yield "/simulated", message
    message = imu(i)
    message.header.stamp = Time(0) if i == 5 else time(i)
    message.linear_acceleration_covariance = [-1] + [0] * 8
    yield "/gyro", message
    fix = stamped(NavSatFix(latitude=48 + 1e-6 * i, longitude=11, altitude=math.nan if i == 20 else 500), i)
    fix.position_covariance = [1e-6, 0, 0, 0, 1e-6, 0, 0, 0, 1e-6]  # of unknown type
    fix.status.status = -1 if i < 10 else 0
    yield "/fix", fix
    yield "/path", stamped(Path(poses=[pose(k) for k in range(i // 10 + 1)]), i)
    links = [link("odom", "base", i, i), link("island", "rock", i, i)]
    if i % 2 == 0 and not 20 < i < 50:
        links.append(link("map", "odom", i, 2 * i))
    yield "/tf", TFMessage(links)


def traps(i):
    yield "/robots", odometry(i, "one", i)
    yield "/robots", odometry(i, "two", 2 * i)
    yield "/imus", stamped(imu(i), i, "left" if i % 2 else "right")
    yield "/move_base_simple/goal", pose(i)
    for topic, unset in ("/gyro", "linear_acceleration"), ("/accel", "angular_velocity"):
        message = imu(i)
        message.linear_acceleration.x = i
        setattr(message, unset, Vector3())
        yield topic, message
    fix = NavSatFix(latitude=48 + 1e-6 * i, longitude=11, position_covariance=[4, 1, 1, 1, 9, 1, 1, 1, 16])
    fix.position_covariance_type = NavSatFix.COVARIANCE_TYPE_KNOWN
    yield "/fix", stamped(fix if i >= 4 else NavSatFix(), i)
    yield "/window", stamped(Path(poses=[pose(k) for k in range(i, i + 5)]), i)
    links = [link("odom", "base", i, i), link("map", "odom", i - i % 10, 0), link("shelf" if i < 30 else "base", "cup", i, i)]
    if not 10 < i < 50:
        links.append(link("base", "arm", i, i))
    if i == 0:
        links[-1].header.stamp = Time(5)
    yield "/tf", TFMessage(links)


def realsense(i):
    """Two cameras. Each accelerometer is slower than its gyroscope."""
    for camera, gain in ("/front", 1), ("/rear", 2):
        message = imu(i)
        message.linear_acceleration = Vector3()
        yield camera + "/gyro/sample", message
        if i % 3 == 0 or i == SAMPLES - 1:
            message = stamped(Imu(linear_acceleration=Vector3(0.05 * i * gain, 0, 9.8)), i)
            yield camera + "/accel/sample", message


def parents(i):
    """A box is picked up and put down again, a tool leaves its stand, and a camera is moved to a mast."""
    links = [link("map", "base", i, i)]
    if i % 2 == 0:
        links.append(link("base" if 20 <= i < 40 else "map", "box", i, 2 * i))
    if i >= 30:
        links.append(link("base", "tool", i, 3))
    if i % 2 == 0:
        links.append(link("map" if i < 30 else "island", "boat", i, i))
    links += [link("map", "both", i, i), link("base", "both", i, 9)]
    yield "/tf", TFMessage(links)
    static = {0: [("base", "cam", 2), ("base", "mast", 3), ("map", "tool", 5)], 9: [("mast", "cam", 4)]}
    if i in static:
        yield "/tf_static", TFMessage([link(parent, child, 0, step) for parent, child, step in static[i]])
    if i == 12:
        yield "/tf_static", TFMessage([stamped(TransformStamped(child_frame_id="cam"), i, "base")])


def write_publishers(name):
    """The library keeps one connection for a topic, where a recorder has one for each publisher."""
    connections = {}
    with rosbag.Bag(name, "w") as bag:
        for i in range(SAMPLES):
            for topic, node in ("/shared", "/wheels" if i % 2 else "/filter"), ("/restarted", f"/driver_{i // 30}"):
                bag._topic_connections = connections.setdefault(node, {})
                header = dict(topic=topic, callerid=node, type=Odometry._type, md5sum=Odometry._md5sum, message_definition=Odometry._full_text)
                bag.write(topic, odometry(i, "base", i), time(i), connection_header=header)


def write(name, messages, samples=range(SAMPLES), compression="none"):
    with rosbag.Bag(name, "w", compression, chunk_threshold=12000) as bag:
        for i in samples:
            for topic, message in messages(i):
                bag.write(topic, message, time(i, 5000000))
            if i == 45:
                bag._file.flush()
                shutil.copy(name, "killed-" + os.path.basename(name))


for kind in "none", "bz2", "lz4":
    write(kind + ".bag", drive, compression=kind)
write("oddities.bag", oddities)
write("traps.bag", traps)
write("realsense.bag", realsense)
write("parents.bag", parents)
write_publishers("publishers.bag")
os.mkdir("split")
write("split/run_9.bag", drive, range(30))
write("split/run_10.bag", drive, range(30, SAMPLES))
