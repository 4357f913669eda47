package org.sgal.io.internal.proto.wire;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;

/**
 * Prepares a record for protobuf's JSON parser, which on its own takes broken syntax, keeps only the last of a
 * repeated key, expands 1e999999999 digit by digit, and drops the sign of a negative zero.
 */
public final class StrictJson {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]++([eE][-+]?\\d++)?");
    private static final Pattern HUGE_EXPONENT = Pattern.compile("[eE][-+]?0*+\\d{4}");
    private static final Pattern NEGATIVE_ZERO = Pattern.compile("-0\\.0++");
    private static final String ROUNDS_TO_NEGATIVE_ZERO = "-1e-400";

    private StrictJson() {}

    /** Returns the same value as JSON.  */
    public static String check(String json) throws IOException {
        JsonReader in = new JsonReader(new StringReader(json));
        in.setStrictness(Strictness.STRICT);
        StringWriter checked = new StringWriter(json.length());
        copy(in, new JsonWriter(checked), 1);
        if (in.peek() != JsonToken.END_DOCUMENT) throw new IOException("more follows the message");
        return checked.toString();
    }

    private static void copy(JsonReader in, JsonWriter out, int depth) throws IOException {
        if (depth > Limits.NESTING + 1)
            throw new IOException("brackets nest deeper than the limit of " + Limits.NESTING);
        JsonToken token = in.peek();
        switch (token) {
            case BEGIN_OBJECT -> copyObject(in, out, depth);
            case BEGIN_ARRAY -> {
                in.beginArray();
                out.beginArray();
                while (in.hasNext()) copy(in, out, depth + 1);
                in.endArray();
                out.endArray();
            }
            case BOOLEAN -> out.value(in.nextBoolean());
            case NULL -> {
                in.nextNull();
                out.nullValue();
            }
            case NUMBER -> out.jsonValue(scalar(in.nextString()));
            default -> out.value(scalar(in.nextString()));
        }
    }

    private static void copyObject(JsonReader in, JsonWriter out, int depth) throws IOException {
        Set<String> names = new HashSet<>();
        in.beginObject();
        out.beginObject();
        while (in.hasNext()) {
            String name = in.nextName();
            if (!names.add(name)) throw new IOException("the key " + Messages.quote(name) + " is given twice");
            out.name(name);
            copy(in, out, depth + 1);
        }
        in.endObject();
        out.endObject();
    }

    private static String scalar(String text) throws IOException {
        if (!NUMBER.matcher(text).matches()) return text;
        if (text.length() > Limits.NUMBER_LENGTH || HUGE_EXPONENT.matcher(text).find()) {
            throw new IOException("the number " + Messages.quote(text) + " is out of range");
        }
        return NEGATIVE_ZERO.matcher(text).matches() ? ROUNDS_TO_NEGATIVE_ZERO : text;
    }
}
