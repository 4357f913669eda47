package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import java.util.function.Function;

/** Turns the objects of one class into messages of one type, and back. */
public record Codec<T, M extends Message>(Class<T> type, M prototype, Function<T, M> encoder, Function<M, T> decoder) {
    String messageName() {
        return prototype.getDescriptorForType().getFullName();
    }

    M encode(Object object) {
        return encoder.apply(type.cast(object));
    }
}
