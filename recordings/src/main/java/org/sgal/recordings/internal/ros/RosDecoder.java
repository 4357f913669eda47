package org.sgal.recordings.internal.ros;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.px4.Px4Decoder;
import org.sgal.recordings.internal.px4.Px4Layout;
import org.sgal.recordings.internal.px4.Px4RosTypes;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.FrameIds;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Scan;
import org.sgal.recordings.internal.scan.TfLink;

/** Turns ROS messages into samples. */
public final class RosDecoder implements Channel.Decoder {
    public static final String ROS1 = "ros1";
    public static final String CDR = "cdr";

    private static final int COVARIANCE_3 = 9;
    private static final int COVARIANCE_6 = 36;
    private static final int TWIST = 6;
    private static final int COVARIANCE_TYPE_UNKNOWN = 0;

    private final Channel channel;
    private final RosType type;
    private final boolean cdr;
    private final double[] values;
    private @Nullable ByteBuffer lastPath;
    private Receipt lastPathReceipt = Receipt.at(0);
    private long pathPoses;
    private long pathStart;

    private RosDecoder(Channel channel, RosType type) {
        this.channel = channel;
        this.type = type;
        cdr = channel.description().encoding().equals(CDR);
        values = new double[type.sampleType().width()];
    }

    /** The channel of a topic of any type and encoding. */
    public static Channel channel(Scan scan, String topic, String typeName, String encoding) throws DamageException {
        SampleType px4 = encoding.equals(CDR) ? Px4RosTypes.sampleTypeOf(typeName) : null;
        if (px4 != null) {
            return scan.channel(new Channel.Description(topic, typeName, encoding, px4), RosDecoder::px4Decoder);
        }
        RosType type = encoding.equals(ROS1) || encoding.equals(CDR) ? RosType.named(typeName) : null;
        return scan.channel(
                new Channel.Description(topic, typeName, encoding, type == null ? null : type.sampleType()),
                channel -> new RosDecoder(channel, Objects.requireNonNull(type)));
    }

    private static Channel.Decoder px4Decoder(Channel channel) {
        var layouts = new Px4RosTypes(channel.description().type());
        var decoder = new Px4Decoder(channel);
        return (message, receipt) -> {
            ByteBuffer body = RosFields.cdrBody(message);
            Px4Layout layout = layouts.layoutOf(body);
            if (layout != null) {
                decoder.decode(layout, body, receipt);
                return;
            }
            // An old release must not make the bag's other topics unreadable.
            channel.add(
                    receipt.nanos(),
                    receipt,
                    FrameIds.NONE,
                    new double[channel.series().sampleType().width()]);
            channel.series().invalidateLast("is too short for its type in PX4 1.13 or later");
        };
    }

    @Override
    public void decode(ByteBuffer message, Receipt receipt) throws IOException {
        if (type != RosType.PATH) {
            read(message, fields -> readWhole(fields, receipt));
            return;
        }
        // Each message repeats the path so far, so only the last is decoded.
        lastPath = ByteBuffer.allocate(message.remaining()).put(message).flip();
        lastPathReceipt = receipt;
        read(lastPath.duplicate(), this::checkPathGrows);
    }

    @Override
    public void finish() throws IOException {
        if (lastPath != null) read(lastPath, fields -> readWhole(fields, lastPathReceipt));
    }

    private interface FieldReader {
        void read(RosFields fields) throws IOException;
    }

    private void read(ByteBuffer message, FieldReader reader) throws IOException {
        try {
            reader.read(cdr ? RosFields.ofCdr(message) : RosFields.ofRos1(message));
        } catch (BufferUnderflowException e) {
            throw new DamageException(
                    "it is too short for a " + channel.description().type());
        }
    }

    private void readWhole(RosFields fields, Receipt receipt) throws IOException {
        switch (type) {
            case TF -> readLinks(fields, receipt);
            case PATH -> readPath(fields, receipt);
            default -> readSample(type, fields, receipt);
        }
        fields.requireEnd();
    }

    private void readLinks(RosFields fields, Receipt receipt) throws IOException {
        for (long left = fields.u32(); left > 0; left--) {
            long stamp = fields.stamp();
            var link = new TfLink(channel.topic(), fields.frame(), fields.frame());
            fields.doubles(values, 0, values.length);
            channel.add(link, stamp, receipt, values);
        }
    }

    private void checkPathGrows(RosFields fields) {
        long poses = readPathHeader(fields);
        long start = poses > 0 ? fields.stamp() : 0;
        if (poses < pathPoses || (pathPoses > 0 && start != pathStart)) {
            channel.series()
                    .warn(
                            Finding.of(
                                    RecordingCode.PATH_NOT_CUMULATIVE,
                                    "only the last message was read, though it does not repeat the earlier ones, as in a plan or a sliding window"));
        }
        pathPoses = poses;
        pathStart = start;
    }

    /** Returns the number of poses that follow. */
    private static long readPathHeader(RosFields fields) {
        fields.stamp();
        fields.skipString();
        return fields.u32();
    }

    private void readPath(RosFields fields, Receipt receipt) throws IOException {
        for (long left = readPathHeader(fields); left > 0; left--) readSample(RosType.POSE, fields, receipt);
    }

    private void readSample(RosType layout, RosFields fields, Receipt receipt) throws IOException {
        long stamp = fields.stamp();
        boolean hasChild = layout == RosType.ODOMETRY || layout == RosType.TRANSFORM;
        var frames = new FrameIds(fields.frame(), hasChild ? fields.frame() : "");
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
        channel.add(stamp, receipt, frames, values);
        if (!valid) channel.series().invalidateLast("has no GNSS fix");
    }

    private void readGeometry(RosType layout, RosFields fields) {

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
        fields.doubles(values, 0, 3);
        for (int axis = 0; axis < 3; axis++) {
            if (axis > 0) fields.skipDoubles(3);
            values[3 + axis] = Math.sqrt(fields.f64());
        }
        if (fields.i8() == COVARIANCE_TYPE_UNKNOWN) Arrays.fill(values, 3, 6, 0);
        // Many drivers leave the status and the coordinates at zero until they have a fix.
        return status >= 0 && !(values[0] == 0 && values[1] == 0);
    }
}
