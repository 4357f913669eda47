package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.io.InputException;
import org.sgal.io.StoredSummary;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.StreamNumbering;
import org.sgal.io.internal.UnknownFields;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.mapping.FactorDecoder;
import org.sgal.io.internal.proto.mapping.FactorTable;
import org.sgal.io.internal.proto.mapping.MarginalMessage;
import org.sgal.io.internal.proto.mapping.ValueEncoder;
import org.sgal.io.internal.proto.wire.BinaryWriter;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.proto.wire.RecordWriter;
import org.sgal.io.internal.proto.wire.UnknownFieldCopier;
import org.sgal.io.internal.schema.Schema;

/** Turns a graph into records, in an order in which a reader never has to hold one back. */
final class GraphDisassembler {
    private final GraphContent content;
    private final String file;
    private final ValueEncoder encoder;
    private final RecordWriter out;
    private final UnknownFields unknown;
    private final List<Factor> factors;

    GraphDisassembler(GraphContent content, String file, CustomTypes custom, RecordWriter out) {
        this.content = content;
        this.file = file;
        this.encoder = new ValueEncoder(custom);
        this.out = out;
        this.unknown = out instanceof BinaryWriter ? content.unknownFields() : new UnknownFields();
        this.factors = content.graph().factors();
    }

    /** The noise models of a stream come first, so that they keep their indices. */
    void write() throws IOException {
        Schema.Header.Builder header = header();
        List<Noise> streamModels = List.of();
        StreamNumbering stream = content.stream();
        if (stream != null && stream.covers(content.graph())) {
            header.setStream(stream.header());
            streamModels = stream.noiseModels();
        }
        try {
            write(Field.HEADER, header.build(), unknown.header);
            StoredSummary summary = content.summary();
            if (summary != null) write(Field.SUMMARY, summary(summary), unknown.summary);
            int[] noiseIndices = writeNoiseModels(streamModels);
            for (Key<?> key : content.values().keys()) {
                write(Field.VARIABLES, variable(key), unknown.variables.get(key.id()));
            }
            for (int i = 0; i < factors.size(); i++) {
                Factor factor = factors.get(i);
                write(Field.FACTORS, factor(i, noiseIndices[i]), unknown.factors.get(factor.residual()));
            }
        } catch (BadRecord e) {
            throw InputException.inFile(file, "cannot be written: " + e.problem, e.remedy);
        }
        out.finish();
    }

    private void write(Field field, Message fresh, byte @Nullable [] original) throws IOException {
        Message record = UnknownFieldCopier.copy(original, fresh);
        if (record.getSerializedSize() > field.mostBytes()) {
            throw new BadRecord(
                    "a record of " + field.textName + " is past the limit of " + (field.mostBytes() >> 20) + " MiB",
                    "split it");
        }
        out.write(field, record);
    }

    private Schema.Header.Builder header() {
        return Schema.Header.newBuilder()
                .setFormatVersion(FormatVersion.neededFor(content))
                .setEpochNanos(content.graph().epochNanos())
                .setVariableCount(content.values().size())
                .setFactorCount(factors.size());
    }

    private static Schema.Summary summary(StoredSummary summary) {
        return Schema.Summary.newBuilder()
                .setStatus(summary.status())
                .setInitialChi2(summary.initialChi2())
                .setFinalChi2(summary.finalChi2())
                .setIterations(summary.iterations())
                .addAllWarnings(summary.warnings())
                .build();
    }

    /** Writes each different model once, and returns each factor's index or −1. One with unknown fields equals no other. */
    private int[] writeNoiseModels(List<Noise> first) throws IOException {
        Map<Noise, Integer> plain = new HashMap<>();
        IdentityHashMap<Noise, Integer> extended = new IdentityHashMap<>();
        int next = 0;
        for (Noise noise : first) {
            plain.putIfAbsent(noise, next++);
            write(Field.NOISE_MODELS, ValueEncoder.noise(noise), null);
        }
        int[] indices = new int[factors.size()];
        for (int i = 0; i < indices.length; i++) {
            if (MarginalMessage.omitsNoise(factors.get(i))) {
                indices[i] = -1;
                continue;
            }
            Noise noise = factors.get(i).noise();
            byte[] original = unknown.noiseModels.get(noise);
            Integer known = original == null ? plain.putIfAbsent(noise, next) : extended.putIfAbsent(noise, next);
            if (known == null) write(Field.NOISE_MODELS, ValueEncoder.noise(noise), original);
            indices[i] = known == null ? next++ : known;
        }
        return indices;
    }

    private Schema.Variable variable(Key<?> key) {
        try {
            return encoder.variable(key, content.values());
        } catch (BadRecord e) {
            throw new BadRecord("variable " + key + ": " + e.problem, e.remedy);
        }
    }

    private Schema.Factor factor(int index, int noiseIndex) {
        Factor factor = factors.get(index);
        Schema.Factor.Builder message = Schema.Factor.newBuilder();
        if (noiseIndex >= 0) message.setNoiseIndex(noiseIndex);
        for (Key<?> key : factor.keys()) message.addKeys(key.id());
        try {
            if (factor.loss().isRobust()) message.setLoss(ValueEncoder.loss(factor.loss()));
            FactorTable.BUILT_IN.write(factor.residual(), message, encoder);
            FactorDecoder.requireArity(message);
        } catch (BadRecord e) {
            throw new BadRecord("factor " + index + ": " + e.problem, e.remedy);
        }
        return message.build();
    }
}
