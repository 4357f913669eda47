package org.sgal.io.internal.proto.mapping;

import java.util.List;
import java.util.function.Consumer;
import org.sgal.graph.Components;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.VariableCodec;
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
    private final Consumer<Finding> warnings;
    private final double[] frame = new double[Frames.SIZE];

    private double maxValue = Limits.MAGNITUDE;

    public ValueDecoder(CustomTypes custom, Consumer<Finding> warnings) {
        this.custom = custom;
        this.warnings = warnings;
    }

    /** For a stream's state, whose estimates may have grown past the limit on inputs. */
    public void acceptAnyFiniteValue() {
        maxValue = Double.MAX_VALUE;
    }

    CustomTypes custom() {
        return custom;
    }

    static void requireDimension(int dimension) {
        if (dimension > Limits.DIMENSION) {
            throw new BadRecord("the dimension " + dimension + " is past the limit of " + Limits.DIMENSION, "split it");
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
            insert(message, custom.variableCodec(message.getCustom()), values);
        } else {
            values.insert(
                    Key.of(message.getKey(), RealVector.SPACE),
                    vector(message.getVector().getValuesList(), maxValue));
        }
        Key<?> key = values.keys().getLast();
        if (message.getFixed()) values.fix(key);
        if (message.getRole() != Schema.Role.INFERRED) values.declare(key, role(message.getRole()));
        if (message.getHeldEntriesCount() > 0) {
            if (!message.hasVector())
                throw new BadRecord("only a vector has held_entries", "remove them; a frame takes a free_mask");
            values.hold(
                    Key.of(key.id(), RealVector.SPACE),
                    message.getHeldEntriesList().stream()
                            .mapToInt(entry -> entry)
                            .toArray());
        }
    }

    private <T> void insert(Schema.Variable message, VariableCodec<T, ?> codec, Values values) {
        T value = CustomTypes.unpack(codec, message.getCustom());
        Manifold<T> manifold = codec.manifold();
        requireDimension(manifold.dimension(value));
        for (double number : manifold.toArray(value)) number(number, "the " + manifold, maxValue);
        values.insert(Key.of(message.getKey(), manifold), value);
    }

    static Role role(Schema.Role declared) {
        if (declared == Schema.Role.UNRECOGNIZED) throw new BadRecord("its role is not known", UPDATE);
        return Role.valueOf(declared.name());
    }

    SGal3 frame(Schema.Frame message) {
        put(message.getPosition(), Frames.POSITION, "position");
        put(message.hasRotation(), message.getRotation());
        put(message.getVelocity(), Frames.VELOCITY, "velocity");
        frame[Frames.TIME] = number(message.getTime(), "time", maxValue);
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
        return vector(numbers, Limits.MAGNITUDE);
    }

    static RealVector vector(List<Double> numbers, double max) {
        requireDimension(numbers.size());
        return RealVector.of(numbers.stream()
                .mapToDouble(number -> number(number, "a vector", max))
                .toArray());
    }

    static double number(double value, String field) {
        return number(value, field, Limits.MAGNITUDE);
    }

    static double number(double value, String field, double max) {
        if (Math.abs(value) <= max) return value;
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
            warnings.accept(Finding.of(FileCode.INFORMATION_CLAMPED, NoiseModels.CLAMPED));
            return Noise.of(Noise.Form.INFORMATION, NoiseModels.clamp(triangle));
        }
    }

    private static Components free(Schema.Variable message) {
        if (message.hasFreeMask()) return Components.ofMask(message.getFreeMask());
        int kind = message.getKindValue();
        if (kind < 0 || kind >= KINDS.size()) throw new BadRecord("the kind " + kind + " is not known", UPDATE);
        return KINDS.get(kind);
    }

    private static double[] numbers(List<Double> list, String field) {
        double[] numbers = new double[list.size()];
        for (int k = 0; k < numbers.length; k++) numbers[k] = number(list.get(k), field);
        return numbers;
    }

    private void put(Schema.Vector3 message, int at, String field) {
        frame[at] = number(message.getX(), field, maxValue);
        frame[at + 1] = number(message.getY(), field, maxValue);
        frame[at + 2] = number(message.getZ(), field, maxValue);
    }

    private void put(boolean present, Schema.Quaternion message) {
        int at = Frames.QUATERNION;
        frame[at] = number(message.getX(), "rotation");
        frame[at + 1] = number(message.getY(), "rotation");
        frame[at + 2] = number(message.getZ(), "rotation");
        frame[at + 3] = present ? number(message.getW(), "rotation") : 1;
        if (!Rotations.isUsable(frame, at)) throw new BadRecord(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
        if (!Rotations.isNearUnit(frame, at))
            warnings.accept(Finding.of(FileCode.QUATERNION_NORMALIZED, Rotations.NORMALIZED));
    }
}
