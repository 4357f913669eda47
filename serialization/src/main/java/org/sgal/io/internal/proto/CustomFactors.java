package org.sgal.io.internal.proto;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TypeRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Residual;
import org.sgal.io.internal.Messages;

/** The codecs of users' factors, looked up when the first one is needed. */
final class CustomFactors {
    static final String ADD_CODEC = "put a jar with an org.sgal.io.FactorCodec for it on the class path";

    private final UserCodecs users;
    private @Nullable List<Codec<? extends Residual, ?>> codecs;

    CustomFactors(UserCodecs users) {
        this.users = users;
    }

    static String noCodecFor(String typeUrl) {
        return "no codec is known for the factor type " + Messages.printable(typeName(typeUrl), 200);
    }

    TypeRegistry types() {
        TypeRegistry.Builder types = TypeRegistry.newBuilder();
        for (Codec<? extends Residual, ?> codec : codecs())
            types.add(codec.prototype().getDescriptorForType());
        return types.build();
    }

    Any encode(Residual residual) {
        for (Codec<? extends Residual, ?> codec : codecs()) {
            if (codec.type().isInstance(residual)) return Any.pack(codec.encode(residual));
        }
        throw new BadRecord(
                "no codec is known for the residual " + residual.getClass().getName(), ADD_CODEC);
    }

    Residual decode(Any any) {
        for (Codec<? extends Residual, ?> codec : codecs()) {
            if (codec.messageName().equals(typeName(any.getTypeUrl()))) return decode(codec, any);
        }
        throw new BadRecord(noCodecFor(any.getTypeUrl()), ADD_CODEC);
    }

    private static <M extends Message> Residual decode(Codec<? extends Residual, M> codec, Any any) {
        try {
            return codec.decoder().apply(any.unpackSameTypeAs(codec.prototype()));
        } catch (InvalidProtocolBufferException e) {
            throw new BadRecord("its bytes are no valid " + codec.messageName(), "write the file again");
        }
    }

    private List<Codec<? extends Residual, ?>> codecs() {
        if (codecs == null) codecs = users.factors();
        return codecs;
    }

    private static String typeName(String typeUrl) {
        return typeUrl.substring(typeUrl.lastIndexOf('/') + 1);
    }
}
