package org.sgal.io.internal.proto;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TypeRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Residual;
import org.sgal.io.FactorCodec;
import org.sgal.io.internal.Messages;

/** The codecs of users' factors, looked up when the first one is needed. */
final class CustomFactors {
    static final String ADD_CODEC = "put a jar with an org.sgal.io.FactorCodec for it on the class path";

    private @Nullable List<FactorCodec<?, ?>> codecs;

    static String noCodecFor(String typeUrl) {
        return "no codec is known for the factor type " + Messages.printable(typeName(typeUrl), 200);
    }

    TypeRegistry types() {
        TypeRegistry.Builder types = TypeRegistry.newBuilder();
        for (FactorCodec<?, ?> codec : codecs()) types.add(codec.prototype().getDescriptorForType());
        return types.build();
    }

    Any encode(Residual residual) {
        for (FactorCodec<?, ?> codec : codecs()) {
            if (codec.residualType().isInstance(residual)) return Any.pack(encode(codec, residual));
        }
        throw new BadRecord(
                "no codec is known for the residual " + residual.getClass().getName(), ADD_CODEC);
    }

    Residual decode(Any any) {
        for (FactorCodec<?, ?> codec : codecs()) {
            if (nameOf(codec).equals(typeName(any.getTypeUrl()))) return decode(codec, any);
        }
        throw new BadRecord(noCodecFor(any.getTypeUrl()), ADD_CODEC);
    }

    private static <R extends Residual> Message encode(FactorCodec<R, ?> codec, Residual residual) {
        return codec.encode(codec.residualType().cast(residual));
    }

    private static <M extends Message> Residual decode(FactorCodec<?, M> codec, Any any) {
        try {
            return codec.decode(any.unpackSameTypeAs(codec.prototype()));
        } catch (InvalidProtocolBufferException e) {
            throw new BadRecord("its bytes are no valid " + nameOf(codec), "write the file again");
        }
    }

    private List<FactorCodec<?, ?>> codecs() {
        if (codecs != null) return codecs;
        List<FactorCodec<?, ?>> found = new ArrayList<>();
        for (FactorCodec<?, ?> codec : ServiceLoader.load(FactorCodec.class)) {
            for (FactorCodec<?, ?> other : found) {
                if (nameOf(other).equals(nameOf(codec))) {
                    throw new IllegalStateException(other.getClass().getName() + " and "
                            + codec.getClass().getName() + " both use the message " + nameOf(codec)
                            + "; give each codec its own");
                }
            }
            found.add(codec);
        }
        codecs = found;
        return found;
    }

    private static String nameOf(FactorCodec<?, ?> codec) {
        return codec.prototype().getDescriptorForType().getFullName();
    }

    private static String typeName(String typeUrl) {
        return typeUrl.substring(typeUrl.lastIndexOf('/') + 1);
    }
}
