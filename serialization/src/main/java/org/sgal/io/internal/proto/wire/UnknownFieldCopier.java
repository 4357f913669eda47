package org.sgal.io.internal.proto.wire;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.schema.Schema;

/** Carries unknown fields, at any depth, from a record that was read to the one that replaces it. */
public final class UnknownFieldCopier {
    private UnknownFieldCopier() {}

    public static Message copy(byte @Nullable [] original, Message fresh) throws InvalidProtocolBufferException {
        return original == null ? fresh : copy(fresh.getParserForType().parseFrom(original), fresh);
    }

    private static Message copy(Message original, Message fresh) {
        Message.Builder merged = fresh.toBuilder().setUnknownFields(original.getUnknownFields());
        for (Map.Entry<FieldDescriptor, Object> entry : original.getAllFields().entrySet()) {
            FieldDescriptor field = entry.getKey();
            if (!(entry.getValue() instanceof Message part)) continue;
            if (fresh.hasField(field)) {
                merged.setField(field, copy(part, (Message) fresh.getField(field)));
            } else if (field.getRealContainingOneof() == null
                    && !part.getUnknownFields().asMap().isEmpty()) {
                merged.setField(field, copy(part, absent(part)));
            }
        }
        return merged.build();
    }

    /** The message that means what its absence means. Only for a quaternion is that not the empty one. */
    private static Message absent(Message part) {
        return part instanceof Schema.Quaternion
                ? Schema.Quaternion.newBuilder().setW(1).build()
                : part.getDefaultInstanceForType();
    }
}
