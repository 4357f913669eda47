package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sgal.io.internal.schema.Schema;

/**
 * A reader of version 1 would pass over a new field in one of its messages, and so misread the file. The stored list may
 * gain only a field that says nothing about the graph, as {@code Header.stream} does.
 */
class ReleasedSchemaTest {
    private final Map<String, String> members = new HashMap<>();

    @Test
    void theMessagesOfVersion1HaveTheirFieldsAndNoOthers() throws IOException {
        Schema.getDescriptor().getMessageTypes().forEach(this::describe);
        Schema.getDescriptor().getEnumTypes().forEach(this::describe);
        try (InputStream in = getClass().getResourceAsStream("version1-schema.txt")) {
            for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                String name = line.substring(0, line.indexOf(':'));
                assertEquals(
                        line, (name + ": " + members.get("sgal." + name)).strip(), "add a new measurement instead");
            }
        }
    }

    private void describe(Descriptor message) {
        members.put(
                message.getFullName(),
                message.getFields().stream()
                        .filter(field -> !raisesTheVersion(field))
                        .map(field -> field.getNumber() + " " + field.getName() + " " + typeOf(field)
                                + (field.isRepeated() ? "[]" : ""))
                        .collect(joining(", ")));
        message.getNestedTypes().forEach(this::describe);
        message.getEnumTypes().forEach(this::describe);
    }

    private void describe(EnumDescriptor type) {
        members.put(
                type.getFullName(),
                type.getValues().stream()
                        .map(value -> value.getNumber() + " " + value.getName())
                        .collect(joining(", ")));
    }

    private static boolean raisesTheVersion(FieldDescriptor field) {
        var measurements =
                Schema.Factor.getDescriptor().findFieldByName("custom").getContainingOneof();
        return Set.of("sgal.Variable.custom", "sgal.Variable.role", "sgal.Variable.held_entries")
                        .contains(field.getFullName())
                || (measurements.equals(field.getContainingOneof())
                        && field.getNumber() > Schema.Factor.GRAVITY_MAGNITUDE_FIELD_NUMBER);
    }

    private static String typeOf(FieldDescriptor field) {
        return switch (field.getType()) {
            case MESSAGE -> field.getMessageType().getName();
            case ENUM -> field.getEnumType().getName();
            default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
    }
}
