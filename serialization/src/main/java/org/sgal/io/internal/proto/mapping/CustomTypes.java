package org.sgal.io.internal.proto.mapping;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TypeRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Residual;
import org.sgal.io.FactorCodec;
import org.sgal.io.VariableCodec;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.lie.Manifold;

/** Finds the codec of a user's factor or variable, for one file. */
public final class CustomTypes {
    private static final String ADD_FACTOR_CODEC = "put a jar with an org.sgal.io.FactorCodec for it on the class path";
    private static final String ADD_VARIABLE_CODEC =
            "put a jar with an org.sgal.io.VariableCodec for it on the class path";

    private @Nullable List<FactorCodec<?, ?>> factors;
    private @Nullable List<VariableCodec<?, ?>> variables;

    /** Loads the installed codecs when a file first needs one. */
    public CustomTypes() {}

    CustomTypes(List<FactorCodec<?, ?>> factors) {
        this.factors = factors;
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
        for (var codec : variables()) types.add(codec.prototype().getDescriptorForType());
        return types.build();
    }

    Any pack(Residual residual) {
        FactorCodec<?, ?> nearest = null;
        for (var codec : factors()) {
            // The codec of a superclass would leave out what a subclass adds.
            boolean nearer = nearest == null || !codec.residualType().isAssignableFrom(nearest.residualType());
            if (codec.residualType().isInstance(residual) && nearer) nearest = codec;
        }
        if (nearest != null) return pack(nearest, residual);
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
            if (holds(any, codec.prototype())) return unpack(codec, any);
        }
        throw unknown(Field.FACTORS, any.getTypeUrl());
    }

    Any pack(Manifold<?> manifold, Object value) {
        for (var codec : variables()) {
            if (codec.manifold().equals(manifold)) return pack(codec, value);
        }
        throw new BadRecord(
                "no codec is known for the manifold " + Messages.quote(manifold.toString()) + " of "
                        + manifold.type().getName(),
                ADD_VARIABLE_CODEC + ", and use that codec's manifold in the keys");
    }

    VariableCodec<?, ?> variableCodec(Any any) {
        for (var codec : variables()) {
            if (holds(any, codec.prototype())) return codec;
        }
        throw unknown(Field.VARIABLES, any.getTypeUrl());
    }

    static <T, M extends Message> T unpack(VariableCodec<T, M> codec, Any any) {
        return unpack(any, codec.prototype(), codec::decode);
    }

    private static <R extends Residual, M extends Message> R unpack(FactorCodec<R, M> codec, Any any) {
        return unpack(any, codec.prototype(), codec::decode);
    }

    private static <T, M extends Message> T unpack(Any any, M prototype, Function<M, T> decoder) {
        try {
            return Objects.requireNonNull(decoder.apply(any.unpackSameTypeAs(prototype)), "it gave null");
        } catch (InvalidProtocolBufferException e) {
            throw new BadRecord("its bytes are no valid " + name(prototype), "write the file again");
        } catch (IllegalArgumentException refusal) {
            throw refusal;
        } catch (RuntimeException e) {
            throw new BadRecord(
                    "the codec of " + name(prototype) + " failed: " + Messages.reason(e),
                    "check the record and the codec");
        }
    }

    private static <R extends Residual> Any pack(FactorCodec<R, ?> codec, Residual residual) {
        return Any.pack(codec.encode(codec.residualType().cast(residual)));
    }

    private static <T> Any pack(VariableCodec<T, ?> codec, Object value) {
        return Any.pack(codec.encode(codec.manifold().type().cast(value)));
    }

    private List<FactorCodec<?, ?>> factors() {
        if (factors == null) {
            List<FactorCodec<?, ?>> found = new ArrayList<>();
            ServiceLoader.load(FactorCodec.class).forEach(found::add);
            factors = requireDistinct(found, codec -> codec.prototype());
        }
        return factors;
    }

    private List<VariableCodec<?, ?>> variables() {
        if (variables == null) {
            List<VariableCodec<?, ?>> found = new ArrayList<>();
            ServiceLoader.load(VariableCodec.class).forEach(found::add);
            variables = requireDistinct(found, codec -> codec.prototype());
        }
        return variables;
    }

    private static <C> List<C> requireDistinct(List<C> codecs, Function<C, Message> prototype) {
        Map<String, C> owners = new HashMap<>();
        for (C codec : codecs) {
            String name = name(prototype.apply(codec));
            C other = owners.put(name, codec);
            if (other != null) {
                throw new IllegalStateException(other.getClass().getName() + " and "
                        + codec.getClass().getName() + " both use the message " + name + "; give each codec its own");
            }
        }
        return codecs;
    }

    private static boolean holds(Any any, Message prototype) {
        return name(prototype).equals(typeName(any.getTypeUrl()));
    }

    private static String name(Message prototype) {
        return prototype.getDescriptorForType().getFullName();
    }

    private static String typeName(String typeUrl) {
        return typeUrl.substring(typeUrl.lastIndexOf('/') + 1);
    }
}
