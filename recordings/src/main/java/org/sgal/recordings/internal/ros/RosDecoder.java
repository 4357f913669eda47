package org.sgal.recordings.internal.ros;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Link;
import org.sgal.recordings.internal.scan.Scan;

/** Turns ROS messages into samples. */
public final class RosDecoder implements Channel.Decoder {
    public static final String ROS1 = "ros1";
    public static final String CDR = "cdr";

    private static final int COVARIANCE_3 = 9;
    private static final int COVARIANCE_6 = 36;
    private static final int TWIST = 6;

    private final Channel channel;
    private final RosType type;
    private final boolean cdr;
    private final double[] values;
    private @Nullable ByteBuffer lastPath;
    private long lastPathReceived;

    private RosDecoder(Channel channel, RosType type) {
        this.channel = channel;
        this.type = type;
        cdr = channel.description().encoding().equals(CDR);
        values = new double[type.shape().width()];
    }

    /** The channel of a topic of any type and encoding. */
    public static Channel channel(Scan scan, String topic, String typeName, String encoding) throws DamageException {
        RosType type = encoding.equals(ROS1) || encoding.equals(CDR) ? RosType.named(typeName) : null;
        return scan.channel(
                new Channel.Description(topic, typeName, encoding, type == null ? null : type.shape()),
                channel -> new RosDecoder(channel, Objects.requireNonNull(type)));
    }

    /** Whether each message of this type holds a whole path. */
    public static boolean isPath(String typeName) {
        return RosType.named(typeName) == RosType.PATH;
    }

    @Override
    public void decode(ByteBuffer message, long received) throws IOException {
        if (type != RosType.PATH) {
            read(message, received);
            return;
        }
        // Each message repeats the path so far, so only the last is decoded.
        lastPath = ByteBuffer.allocate(message.remaining()).put(message).flip();
        lastPathReceived = received;
    }

    @Override
    public void finish() throws IOException {
        if (lastPath != null) read(lastPath, lastPathReceived);
    }

    private void read(ByteBuffer message, long received) throws IOException {
        try {
            RosFields fields = cdr ? RosFields.ofCdr(message) : RosFields.ofRos1(message);
            switch (type) {
                case TF -> readLinks(fields, received);
                case PATH -> readPath(fields, received);
                default -> readSample(type, fields, received);
            }
            fields.requireEnd();
        } catch (BufferUnderflowException e) {
            throw new DamageException(
                    "it is too short for a " + channel.description().type());
        }
    }

    private void readLinks(RosFields fields, long received) throws IOException {
        for (long left = fields.u32(); left > 0; left--) {
            long stamp = fields.stamp();
            var link = new Link(channel.topic(), fields.frame(), fields.frame());
            fields.doubles(values, 0, values.length);
            channel.add(link, stamp, received, values);
        }
    }

    private void readPath(RosFields fields, long received) throws IOException {
        fields.stamp();
        fields.skipString();
        for (long left = fields.u32(); left > 0; left--) readSample(RosType.POSE, fields, received);
    }

    private void readSample(RosType layout, RosFields fields, long received) throws IOException {
        long stamp = fields.stamp();
        fields.skipString();
        boolean valid = true;
        switch (layout) {
            case IMU -> {
                readImuPart(fields, 6, 4);
                readImuPart(fields, 0, 3);
                readImuPart(fields, 3, 3);
            }
            case FIX -> valid = readFix(fields);
            default -> readGeometry(layout, fields);
        }
        channel.add(stamp, received, values);
        if (!valid) channel.series().invalidateLast("has no satellite fix");
    }

    private void readGeometry(RosType layout, RosFields fields) {
        if (layout == RosType.ODOMETRY || layout == RosType.TRANSFORM) fields.skipString();
        fields.doubles(values, 0, values.length);
        if (layout == RosType.POSE_WITH_COVARIANCE) fields.skipDoubles(COVARIANCE_6);
        if (layout == RosType.ODOMETRY) fields.skipDoubles(COVARIANCE_6 + TWIST + COVARIANCE_6);
    }

    /** A first covariance of -1 marks the part as absent. */
    private void readImuPart(RosFields fields, int first, int count) {
        fields.doubles(values, first, count);
        if (fields.f64() == -1) Arrays.fill(values, first, first + count, Double.NaN);
        fields.skipDoubles(COVARIANCE_3 - 1);
    }

    private boolean readFix(RosFields fields) {
        byte status = fields.i8();
        fields.skipShort();
        fields.doubles(values, 0, values.length);
        fields.skipDoubles(COVARIANCE_3);
        fields.i8();
        return status >= 0;
    }
}
