package org.sgal.io.internal.proto.wire;

import com.google.protobuf.Message;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.schema.Schema.Graph;

/** The fields of the Graph message. Each value of one is a record. */
public enum Field {
    HEADER(Graph.HEADER_FIELD_NUMBER, "header", "header"),
    SUMMARY(Graph.SUMMARY_FIELD_NUMBER, "summary", "summary"),
    NOISE_MODELS(Graph.NOISE_MODELS_FIELD_NUMBER, "noise_models", "noiseModels"),
    VARIABLES(Graph.VARIABLES_FIELD_NUMBER, "variables", "variables"),
    FACTORS(Graph.FACTORS_FIELD_NUMBER, "factors", "factors");

    private static final Field[] ALL = values();

    final int number;
    public final String textName;
    public final String jsonName;

    Field(int number, String textName, String jsonName) {
        this.number = number;
        this.textName = textName;
        this.jsonName = jsonName;
    }

    public static @Nullable Field ofNumber(int number) {
        for (Field field : ALL) {
            if (field.number == number) return field;
        }
        return null;
    }

    public static @Nullable Field ofName(String name) {
        for (Field field : ALL) {
            if (field.textName.equals(name) || field.jsonName.equals(name)) return field;
        }
        return null;
    }

    /** The longest record. */
    public int mostBytes() {
        return this == FACTORS || this == HEADER ? Limits.LARGE_RECORD_BYTES : Limits.RECORD_BYTES;
    }

    public boolean isRepeated() {
        return this != HEADER && this != SUMMARY;
    }

    public Message prototype() {
        return switch (this) {
            case HEADER -> Schema.Header.getDefaultInstance();
            case SUMMARY -> Schema.Summary.getDefaultInstance();
            case NOISE_MODELS -> Schema.NoiseModel.getDefaultInstance();
            case VARIABLES -> Schema.Variable.getDefaultInstance();
            case FACTORS -> Schema.Factor.getDefaultInstance();
        };
    }
}
