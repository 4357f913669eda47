package org.sgal.io.internal.proto.mapping;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.util.Objects;
import java.util.function.Function;
import org.sgal.io.internal.Messages;

/** A user's way from the objects of one class to messages of one type, and back. */
public record Codec<T, M extends Message>(Class<T> type, M prototype, Function<T, M> encoder, Function<M, T> decoder) {
    String messageName() {
        return prototype.getDescriptorForType().getFullName();
    }

    Any pack(Object object) {
        return Any.pack(encoder.apply(type.cast(object)));
    }

    T unpack(Any any) {
        try {
            return Objects.requireNonNull(decoder.apply(any.unpackSameTypeAs(prototype)), "it gave null");
        } catch (InvalidProtocolBufferException e) {
            throw new BadRecord("its bytes are no valid " + messageName(), "write the file again");
        } catch (IllegalArgumentException refusal) {
            throw refusal;
        } catch (RuntimeException e) {
            throw new BadRecord(
                    "the codec of " + messageName() + " failed: " + Messages.reason(e),
                    "check the record and the codec");
        }
    }
}
