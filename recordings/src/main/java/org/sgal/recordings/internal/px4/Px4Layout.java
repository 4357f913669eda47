package org.sgal.recordings.internal.px4;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;

/** The offsets and types of the fields of a PX4 message, which change between versions. */
public final class Px4Layout {
    private static final Pattern FIELD = Pattern.compile("\\s*([^\\s\\[]+)(?:\\[(\\d{1,5})])?\\s+(\\S+)\\s*");
    private static final int LARGEST_MESSAGE = 1 << 16;

    private record Field(String type, int offset, int length) {}

    private final Map<String, Field> fields = new HashMap<>();
    private int size;
    private int sizeWithoutPadding;

    /** @param formats the text of each layout's fields, by its name */
    static Px4Layout of(String name, Map<String, String> formats) throws DamageException {
        return of(name, formats, new HashMap<>(), 0, false);
    }

    /** A layout with no nested types, in which each number is aligned to its size. */
    static Px4Layout ofCdr(String fields) throws DamageException {
        return of("", Map.of("", fields), new HashMap<>(), 0, true);
    }

    private static Px4Layout of(
            String name, Map<String, String> formats, Map<String, Px4Layout> known, int depth, boolean aligned)
            throws DamageException {
        if (known.containsKey(name)) return known.get(name);
        String text = formats.get(name);
        if (text == null) throw new DamageException("the layout " + Messages.quote(name) + " is not defined");
        RecordingLimits.require(depth, Limits.NESTING, "the nesting of layouts");
        var layout = new Px4Layout();
        for (String declaration : text.split(";", -1)) {
            if (declaration.isBlank()) continue;
            Matcher field = FIELD.matcher(declaration);
            if (!field.matches()) throw new DamageException("a layout has the field " + Messages.quote(declaration));
            String type = field.group(1);
            Px4Layout nested = widthOf(type) > 0 ? null : of(type, formats, known, depth + 1, aligned);
            long width = nested == null ? widthOf(type) : nested.size;
            int length = field.group(2) == null ? 1 : Integer.parseInt(field.group(2));
            if (aligned) layout.size += -layout.size & (widthOf(type) - 1);
            layout.fields.put(field.group(3), new Field(type, layout.size, length));
            if (nested != null && length > 0 && field.group(3).equals("receiver")) layout.include(nested);
            layout.size = RecordingLimits.require(layout.size + width * length, LARGEST_MESSAGE, "a layout's size");
            if (!field.group(3).startsWith("_padding")) layout.sizeWithoutPadding = layout.size;
        }
        known.put(name, layout);
        return layout;
    }

    /** Makes the fields of the next, nested message visible by their own names, as {@code vehicle_gnss} needs. */
    private void include(Px4Layout nested) {
        nested.fields.forEach(
                (name, field) -> fields.putIfAbsent(name, new Field(field.type, size + field.offset, field.length)));
    }

    /** Zero for a nested layout. */
    private static int widthOf(String type) {
        return switch (type) {
            case "int8_t", "uint8_t", "bool", "char" -> 1;
            case "int16_t", "uint16_t" -> 2;
            case "int32_t", "uint32_t", "float" -> 4;
            case "int64_t", "uint64_t", "double" -> 8;
            default -> 0;
        };
    }

    /** The padding at the end may be missing from the data. */
    boolean fits(long bytes) {
        return bytes >= sizeWithoutPadding && bytes <= size;
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    /** The value of a field, or a default where this version of PX4 has no such field. */
    double numberOr(ByteBuffer data, String name, double absent) throws DamageException {
        return has(name) ? number(data, name, 0) : absent;
    }

    /** Times in microseconds are exact as doubles for 285 years. */
    double number(ByteBuffer data, String name, int index) throws DamageException {
        Field field = fields.get(name);
        if (field == null || index >= field.length || widthOf(field.type) == 0) {
            throw new DamageException(
                    "its layout lacks the numbers of '" + name + "'",
                    "export the topic with ulog2csv, and give that file");
        }
        int at = field.offset + index * widthOf(field.type);
        return switch (field.type) {
            case "float" -> data.getFloat(at);
            case "double" -> data.getDouble(at);
            case "int8_t" -> data.get(at);
            case "int16_t" -> data.getShort(at);
            case "uint16_t" -> Short.toUnsignedInt(data.getShort(at));
            case "int32_t" -> data.getInt(at);
            case "uint32_t" -> (double) Integer.toUnsignedLong(data.getInt(at));
            case "int64_t", "uint64_t" -> (double) data.getLong(at);
            default -> Byte.toUnsignedInt(data.get(at));
        };
    }
}
