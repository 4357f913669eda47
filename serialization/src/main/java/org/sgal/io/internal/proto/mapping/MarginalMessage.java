package org.sgal.io.internal.proto.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;

/** Turns a {@link MarginalResidual} into its message and back. */
public final class MarginalMessage {
    private MarginalMessage() {}

    static Schema.Marginal write(MarginalResidual residual) {
        Schema.Marginal.Builder message = Schema.Marginal.newBuilder()
                .setHeadingAxis(ValueEncoder.xyz(residual.headingAxis()))
                .setPivot(ValueEncoder.xyz(residual.pivot()))
                .setDrift(ValueEncoder.xyz(residual.drift()));
        for (MarginalResidual.Variable variable : residual.variables()) {
            message.addOriginsBuilder()
                    .setRole(
                            hasImpliedRole(variable)
                                    ? Schema.Role.INFERRED
                                    : Schema.Role.valueOf(variable.role().name()))
                    .addAllValues(ValueEncoder.list(numbers(variable.type(), variable.value())))
                    .setFreeMask(
                            variable.type().equals(SGal3.GROUP)
                                    ? variable.components().mask()
                                    : 0);
        }
        for (double offset : residual.offset()) message.addOffset(offset);
        DMatrixRMaj root = residual.root();
        for (int row = 0; row < root.numRows; row++) {
            Schema.Vector.Builder values = Schema.Vector.newBuilder();
            for (int column = 0; column < root.numCols; column++) values.addValues(root.get(row, column));
            message.addRoot(values);
        }
        return message.build();
    }

    /** Whether a residual is a marginal that must store a role, which readers before version 3 would not see. */
    public static boolean storesRoles(Residual residual) {
        return residual instanceof MarginalResidual marginal
                && !marginal.variables().stream().allMatch(MarginalMessage::hasImpliedRole);
    }

    private static boolean hasImpliedRole(MarginalResidual.Variable variable) {
        return variable.role()
                == new MarginalResidual.Variable(variable.type(), variable.value(), variable.components()).role();
    }

    /** The noise of a marginal that states none. */
    static Noise unitNoise(Schema.Marginal message) {
        int rows = message.getRootCount();

        // The noise is dense, so a small message must not be able to ask for a large one.
        if (rows > Limits.DIMENSION
                && message.getRootList().stream().anyMatch(row -> row.getValuesCount() + 1 < rows)) {
            throw new BadRecord(
                    "the marginal's " + rows + " rows are past the limit of " + Limits.DIMENSION
                            + " for a root that is taller than wide",
                    "give it at most one more row than columns");
        }
        return Noise.ofSigma(rows, 1);
    }

    /** Whether a factor is a marginal whose noise is too large to store, and need not be. */
    public static boolean omitsNoise(Factor factor) {
        int rows = factor.noise().dimension();
        return rows > Limits.DIMENSION
                && factor.residual() instanceof MarginalResidual marginal
                && marginal.root().numCols + 1 >= rows
                && factor.noise().equals(Noise.ofSigma(rows, 1));
    }

    static MarginalResidual read(Schema.Marginal message, List<Key<?>> keys) {
        if (message.getOriginsCount() != keys.size()) {
            throw new BadRecord(
                    "the marginal has " + message.getOriginsCount() + " origins for " + keys.size() + " keys",
                    "give one for each key");
        }
        List<MarginalResidual.Variable> variables = new ArrayList<>();
        for (Key<?> key : keys) {
            variables.add(variable(message.getOrigins(variables.size()), key));
        }
        List<Schema.Vector> rows = message.getRootList();
        int columns = rows.isEmpty() ? 0 : rows.getFirst().getValuesCount();
        if (rows.isEmpty() || rows.stream().anyMatch(row -> row.getValuesCount() != columns)) {
            throw new BadRecord(
                    "the marginal's root needs rows of one length", "give each a number for each coordinate");
        }
        var root = new DMatrixRMaj(rows.size(), columns);
        Arrays.setAll(root.data, at -> rows.get(at / columns).getValues(at % columns));
        // Marginalization computes these numbers, so they need only be finite, which the residual checks.
        return MarginalResidual.of(
                variables,
                root,
                message.getOffsetList().stream().mapToDouble(number -> number).toArray(),
                ValueDecoder.vector3(message.getHeadingAxis(), "heading_axis"),
                ValueDecoder.vector3(message.getPivot(), "pivot"),
                ValueDecoder.vector3(message.getDrift(), "drift"));
    }

    private static MarginalResidual.Variable variable(Schema.Marginal.Origin origin, Key<?> key) {
        double[] numbers =
                ValueDecoder.vector(origin.getValuesList(), Double.MAX_VALUE).toArray();
        Components free = key.type().equals(SGal3.GROUP) ? Components.ofMask(origin.getFreeMask()) : Components.ALL;
        try {
            Object value = key.type().fromArray(numbers);
            if (numbers(key.type(), value).length == numbers.length && free.count() > 0) {
                return origin.getRole() == Schema.Role.INFERRED
                        ? new MarginalResidual.Variable(key.type(), value, free)
                        : new MarginalResidual.Variable(key.type(), value, free, ValueDecoder.role(origin.getRole()));
            }
        } catch (IndexOutOfBoundsException tooFew) {
            // Refused below, as too many are.
        }
        throw new BadRecord(
                "the marginal's origin for " + key + " is no " + key.type(),
                "check the count of its numbers, and a frame's free_mask");
    }

    private static <T> double[] numbers(Manifold<T> type, Object value) {
        return type.toArray(type.type().cast(value));
    }
}
