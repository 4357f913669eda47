package org.sgal.io;

import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.sgal.graph.Residual;
import org.sgal.io.internal.proto.mapping.Codec;
import org.sgal.io.internal.proto.mapping.UserCodecs;

/** Finds users' codecs by service loading. */
final class InstalledCodecs implements UserCodecs {
    @Override
    public List<Codec<? extends Residual, ?>> factors() {
        List<Codec<? extends Residual, ?>> found = new ArrayList<>();
        Map<String, Object> owners = new HashMap<>();
        for (FactorCodec<?, ?> codec : ServiceLoader.load(FactorCodec.class)) {
            claim(owners, codec.prototype(), codec);
            found.add(adapt(codec));
        }
        return found;
    }

    @Override
    public List<Kind<?>> variables() {
        List<Kind<?>> found = new ArrayList<>();
        Map<String, Object> owners = new HashMap<>();
        for (VariableCodec<?, ?> codec : ServiceLoader.load(VariableCodec.class)) {
            claim(owners, codec.prototype(), codec);
            found.add(adapt(codec));
        }
        return found;
    }

    private static <T, M extends Message> Kind<T> adapt(VariableCodec<T, M> codec) {
        return new Kind<>(
                codec.manifold(),
                new Codec<>(codec.manifold().type(), codec.prototype(), codec::encode, codec::decode));
    }

    private static <R extends Residual, M extends Message> Codec<R, M> adapt(FactorCodec<R, M> codec) {
        return new Codec<>(codec.residualType(), codec.prototype(), codec::encode, codec::decode);
    }

    private static void claim(Map<String, Object> owners, Message prototype, Object codec) {
        String name = prototype.getDescriptorForType().getFullName();
        Object other = owners.put(name, codec);
        if (other != null) {
            throw new IllegalStateException(other.getClass().getName() + " and "
                    + codec.getClass().getName() + " both use the message " + name + "; give each codec its own");
        }
    }
}
