package org.sgal.io.internal.proto.mapping;

import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;

/** Turns values into messages. What equals the schema's default in every bit is left out. */
public final class ValueEncoder {
    private static final double[] IDENTITY = SGal3.IDENTITY.toArray();

    private final CustomTypes custom;

    public ValueEncoder(CustomTypes custom) {
        this.custom = custom;
    }

    public static boolean isBuiltIn(Manifold<?> manifold) {
        return manifold.equals(SGal3.GROUP) || manifold.equals(RealVector.SPACE);
    }

    /** Whether the role must be stored, because a reader would infer another. */
    public static boolean hasDeclaredRole(Key<?> key, Values values) {
        return values.role(key) != Role.infer(key.type(), values.components(key));
    }

    CustomTypes custom() {
        return custom;
    }

    public Schema.Variable variable(Key<?> key, Values values) {
        Schema.Variable.Builder message =
                Schema.Variable.newBuilder().setKey(key.id()).setFixed(values.isFixed(key));
        if (hasDeclaredRole(key, values))
            message.setRole(Schema.Role.valueOf(values.role(key).name()));
        for (int entry : values.heldEntries(key)) message.addHeldEntries(entry);
        Object value = values.get(key);
        if (!isBuiltIn(key.type()))
            return message.setCustom(custom.pack(key.type(), value)).build();
        if (value instanceof RealVector vector) {
            return message.setVector(Schema.Vector.newBuilder().addAllValues(list(vector.toArray())))
                    .build();
        }
        Components free = values.components(key);
        int kind = ValueDecoder.KINDS.indexOf(free);
        if (kind < 0) message.setFreeMask(free.mask());
        else if (kind > 0) message.setKindValue(kind);
        return message.setFrame(frame((SGal3) value)).build();
    }

    static Schema.Frame frame(SGal3 frame) {
        double[] x = frame.toArray();
        Schema.Frame.Builder message = Schema.Frame.newBuilder().setTime(x[Frames.TIME]);
        if (differs(x, Frames.POSITION, 3)) message.setPosition(xyz(frame.position()));
        if (differs(x, Frames.QUATERNION, 4)) message.setRotation(quaternion(frame.rotation()));
        if (differs(x, Frames.VELOCITY, 3)) message.setVelocity(xyz(frame.velocity()));
        return message.build();
    }

    static Schema.Pose pose(SGal3 pose) {
        double[] x = pose.toArray();
        Schema.Pose.Builder message = Schema.Pose.newBuilder();
        if (differs(x, Frames.POSITION, 3)) message.setPosition(xyz(pose.position()));
        if (differs(x, Frames.QUATERNION, 4)) message.setRotation(quaternion(pose.rotation()));
        return message.build();
    }

    static Schema.Vector3 xyz(Vector3 vector) {
        return Schema.Vector3.newBuilder()
                .setX(vector.x())
                .setY(vector.y())
                .setZ(vector.z())
                .build();
    }

    public static Schema.NoiseModel noise(Noise noise) {
        ValueDecoder.requireDimension(noise.dimension());
        Schema.NoiseModel.Builder message = Schema.NoiseModel.newBuilder();
        List<Double> numbers = Arrays.stream(noise.parameters()).boxed().toList();
        return switch (noise.form()) {
            case SIGMAS -> message.addAllSigmas(numbers).build();
            case COVARIANCE -> message.addAllCovariance(numbers).build();
            case INFORMATION -> message.addAllInformation(numbers).build();
        };
    }

    public static Schema.Loss loss(Loss loss) {
        if (!loss.isBuiltIn()) {
            throw new BadRecord(
                    "the custom loss " + Messages.quote(loss.toString()) + " is code, which a file cannot hold",
                    "save the factor with a built-in loss or none, and apply yours after reading");
        }
        return Schema.Loss.newBuilder()
                .setKind(Schema.Loss.Kind.valueOf(loss.kind().name()))
                .setScale(loss.scale())
                .build();
    }

    static List<Double> list(double[] numbers) {
        ValueDecoder.requireDimension(numbers.length);
        return Arrays.stream(numbers).boxed().toList();
    }

    static Schema.Quaternion quaternion(SO3 rotation) {
        double[] q = rotation.quaternion();
        return Schema.Quaternion.newBuilder()
                .setX(q[0])
                .setY(q[1])
                .setZ(q[2])
                .setW(q[3])
                .build();
    }

    private static boolean differs(double[] frame, int from, int length) {
        return !Arrays.equals(frame, from, from + length, IDENTITY, from, from + length);
    }
}
