package org.sgal.io.internal.proto.mapping;

import com.google.protobuf.Any;
import com.google.protobuf.TypeRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Residual;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.proto.mapping.UserCodecs.Kind;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.lie.Manifold;

/** Finds the codec of a user's factor or variable, for one file. */
public final class CustomTypes {
    private static final String ADD_FACTOR_CODEC = "put a jar with an org.sgal.io.FactorCodec for it on the class path";
    private static final String ADD_VARIABLE_CODEC =
            "put a jar with an org.sgal.io.VariableCodec for it on the class path";

    private final UserCodecs users;
    private @Nullable List<Codec<? extends Residual, ?>> factors;
    private @Nullable List<Kind<?>> variables;

    public CustomTypes(UserCodecs users) {
        this.users = users;
    }

    /** The refusal of a record whose message no codec reads. */
    public static BadRecord unknown(Field record, String typeUrl) {
        String name = Messages.printable(typeName(typeUrl), 200);
        return record == Field.VARIABLES
                ? new BadRecord("no codec is known for the variable type " + name, ADD_VARIABLE_CODEC)
                : new BadRecord("no codec is known for the factor type " + name, ADD_FACTOR_CODEC);
    }

    public TypeRegistry registry() {
        TypeRegistry.Builder types = TypeRegistry.newBuilder();
        for (var codec : factors()) types.add(codec.prototype().getDescriptorForType());
        for (var kind : variables()) types.add(kind.codec().prototype().getDescriptorForType());
        return types.build();
    }

    Any pack(Residual residual) {
        Codec<? extends Residual, ?> nearest = null;
        for (var codec : factors()) {
            // The codec of a superclass would leave out what a subclass adds.
            boolean nearer = nearest == null || !codec.type().isAssignableFrom(nearest.type());
            if (codec.type().isInstance(residual) && nearer) nearest = codec;
        }
        if (nearest != null) return nearest.pack(residual);
        // Of the residuals in that package, only those that wrap a function have no entry in the table.
        if (residual.getClass().getPackageName().equals(Residual.class.getPackageName())) {
            throw new BadRecord(
                    "a residual that is made of a lambda cannot be stored",
                    "make it a class, and give that an org.sgal.io.FactorCodec");
        }
        throw new BadRecord(
                "no codec is known for the residual " + residual.getClass().getName(), ADD_FACTOR_CODEC);
    }

    Residual residual(Any any) {
        for (var codec : factors()) {
            if (codec.messageName().equals(typeName(any.getTypeUrl()))) return codec.unpack(any);
        }
        throw unknown(Field.FACTORS, any.getTypeUrl());
    }

    Any pack(Manifold<?> manifold, Object value) {
        for (var kind : variables()) {
            if (kind.manifold().equals(manifold)) return kind.codec().pack(value);
        }
        throw new BadRecord(
                "no codec is known for the manifold " + Messages.quote(manifold.toString()) + " of "
                        + manifold.type().getName(),
                ADD_VARIABLE_CODEC + ", and use that codec's manifold in the keys");
    }

    Kind<?> kind(Any any) {
        for (var kind : variables()) {
            if (kind.codec().messageName().equals(typeName(any.getTypeUrl()))) return kind;
        }
        throw unknown(Field.VARIABLES, any.getTypeUrl());
    }

    private List<Codec<? extends Residual, ?>> factors() {
        if (factors == null) factors = users.factors();
        return factors;
    }

    private List<Kind<?>> variables() {
        if (variables == null) variables = users.variables();
        return variables;
    }

    private static String typeName(String typeUrl) {
        return typeUrl.substring(typeUrl.lastIndexOf('/') + 1);
    }
}
