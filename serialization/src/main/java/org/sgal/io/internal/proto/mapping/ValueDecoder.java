package org.sgal.io.internal.proto.mapping;

import java.util.List;
import java.util.function.Consumer;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.SymmetricMatrices;

/** Turns messages into values, under the same rules as the text formats. It throws {@link BadRecord}. */
public final class ValueDecoder {
    /** By the number of their {@code Variable.Kind}. */
    static final List<Components> KINDS = List.of(
            Components.ALL,
            Components.POSE,
            Components.PLANAR,
            Components.POINT,
            Components.PLANAR_POINT,
            Components.TIME,
            Components.MOUNTING);

    static final String UPDATE = "correct it, or use the later sgal that wrote it";

    private final CustomTypes custom;
    private final Consumer<String> warnings;
    private final double[] frame = new double[Frames.SIZE];

    public ValueDecoder(CustomTypes custom, Consumer<String> warnings) {
        this.custom = custom;
        this.warnings = warnings;
    }

    CustomTypes custom() {
        return custom;
    }

    static void requireDimension(int dimension) {
        requireDimension(dimension, Limits.DIMENSION);
    }

    static void requireDimension(int dimension, int limit) {
        if (dimension > limit) {
            throw new BadRecord("the dimension " + dimension + " is past the limit of " + limit, "split it");
        }
    }

    public void insert(Schema.Variable message, Values values) {
        if (message.hasFrame()) {
            values.insert(Key.of(message.getKey(), SGal3.GROUP), frame(message.getFrame()), free(message));
        } else if (!message.hasVector() && !message.hasCustom()) {
            throw new BadRecord("it has no value", "give it a frame, which may be empty for the identity, or a vector");
        } else if (message.hasFreeMask() || message.getKindValue() != 0) {
            throw new BadRecord("only a frame has a kind or a free_mask", "remove that, or make it a frame");
        } else if (message.hasCustom()) {
            insert(message, custom.kind(message.getCustom()), values);
        } else {
            values.insert(
                    Key.of(message.getKey(), RealVector.SPACE),
                    vector(message.getVector().getValuesList()));
        }
        if (message.getFixed()) values.fix(values.keys().get(values.size() - 1));
    }

    private static <T> void insert(Schema.Variable message, UserCodecs.Kind<T> kind, Values values) {
        T value = kind.codec().unpack(message.getCustom());
        Manifold<T> manifold = kind.manifold();
        requireDimension(manifold.dimension(value));
        for (double number : manifold.toArray(value)) number(number, "the " + manifold);
        values.insert(Key.of(message.getKey(), manifold), value);
    }

    SGal3 frame(Schema.Frame message) {
        put(message.getPosition(), Frames.POSITION, "position");
        put(message.hasRotation(), message.getRotation());
        put(message.getVelocity(), Frames.VELOCITY, "velocity");
        frame[Frames.TIME] = number(message.getTime(), "time");
        return SGal3.fromArray(frame, 0);
    }

    SGal3 pose(Schema.Pose message) {
        put(message.getPosition(), Frames.POSITION, "position");
        put(message.hasRotation(), message.getRotation());
        put(Schema.Vector3.getDefaultInstance(), Frames.VELOCITY, "velocity");
        frame[Frames.TIME] = 0;
        return SGal3.fromArray(frame, 0);
    }

    static Vector3 vector3(Schema.Vector3 message, String field) {
        return Vector3.of(number(message.getX(), field), number(message.getY(), field), number(message.getZ(), field));
    }

    static RealVector vector(List<Double> numbers) {
        requireDimension(numbers.size());
        return RealVector.of(numbers(numbers, "a vector"));
    }

    static double number(double value, String field) {
        if (Math.abs(value) <= Limits.MAGNITUDE) return value;
        String fault = Double.isFinite(value) ? "is beyond the limit of 1e40" : "is not a finite number";
        throw new BadRecord(value + " in " + field + " " + fault, "correct the value");
    }

    public Noise noise(Schema.NoiseModel message) {
        int sigmas = message.getSigmasCount();
        int covariance = message.getCovarianceCount();
        int information = message.getInformationCount();
        if (Integer.signum(sigmas) + Integer.signum(covariance) + Integer.signum(information) != 1) {
            throw new BadRecord("a noise model needs exactly one of sigmas, covariance and information", "give one");
        }
        requireDimension(sigmas > 0 ? sigmas : SymmetricMatrices.sizeOfTriangle(covariance + information));
        if (information > 0) return information(numbers(message.getInformationList(), "information"));
        Noise noise = sigmas > 0
                ? Noise.ofSigmas(message.getSigmasList().stream()
                        .mapToDouble(sigma -> sigma)
                        .toArray())
                : Noise.of(Noise.Form.COVARIANCE, numbers(message.getCovarianceList(), "covariance"));
        for (int k = 0; k < noise.dimension(); k++) {
            if (noise.information(k, k) > Limits.MAGNITUDE) {
                throw new BadRecord("a sigma is below the limit of 1e-20", "to hold a variable exactly, fix it");
            }
        }
        return noise;
    }

    static Loss loss(Schema.Loss message) {
        if (message.getKind() == Schema.Loss.Kind.UNRECOGNIZED) {
            throw new BadRecord("the loss " + message.getKindValue() + " is not known", UPDATE);
        }
        return Loss.of(Loss.Kind.valueOf(message.getKind().name()), number(message.getScale(), "scale"));
    }

    private Noise information(double[] triangle) {
        try {
            return Noise.of(Noise.Form.INFORMATION, triangle);
        } catch (IllegalArgumentException indefinite) {
            warnings.accept(NoiseModels.CLAMPED);
            return Noise.of(Noise.Form.INFORMATION, NoiseModels.clamp(triangle));
        }
    }

    private static Components free(Schema.Variable message) {
        if (message.hasFreeMask()) return Components.ofMask(message.getFreeMask());
        int kind = message.getKindValue();
        if (kind < 0 || kind >= KINDS.size()) throw new BadRecord("the kind " + kind + " is not known", UPDATE);
        return KINDS.get(kind);
    }

    public static double[] numbers(List<Double> list, String field) {
        double[] numbers = new double[list.size()];
        for (int k = 0; k < numbers.length; k++) numbers[k] = number(list.get(k), field);
        return numbers;
    }

    private void put(Schema.Vector3 message, int at, String field) {
        frame[at] = number(message.getX(), field);
        frame[at + 1] = number(message.getY(), field);
        frame[at + 2] = number(message.getZ(), field);
    }

    private void put(boolean present, Schema.Quaternion message) {
        int at = Frames.QUATERNION;
        frame[at] = number(message.getX(), "rotation");
        frame[at + 1] = number(message.getY(), "rotation");
        frame[at + 2] = number(message.getZ(), "rotation");
        frame[at + 3] = present ? number(message.getW(), "rotation") : 1;
        if (!Rotations.isUsable(frame, at)) throw new BadRecord(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
        if (!Rotations.isNearUnit(frame, at)) warnings.accept(Rotations.NORMALIZED);
    }
}
