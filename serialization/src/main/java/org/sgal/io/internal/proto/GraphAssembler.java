package org.sgal.io.internal.proto;

import com.google.protobuf.Message;
import com.google.protobuf.UnknownFieldSet;
import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.StoredSummary;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.StreamNumbering;
import org.sgal.io.internal.UnknownFields;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.mapping.FactorDecoder;
import org.sgal.io.internal.proto.mapping.ValueDecoder;
import org.sgal.io.internal.proto.wire.Field;
import org.sgal.io.internal.schema.Schema;

/** Builds a graph from records in any order. A place is a record's number in a binary file and its line in any other. */
final class GraphAssembler {
    /** A factor that came before its variables or its noise. */
    private record Waiting(Schema.Factor message, boolean hasUnknown, long place) {}

    private final String file;
    private final boolean binary;
    private final Warnings warnings;
    private final ValueDecoder decoder;
    private final FactorDecoder factorDecoder;
    private final UnknownFields unknown = new UnknownFields();
    private final NoiseModels sharedNoise = new NoiseModels();
    private final List<Noise> noiseModels = new ArrayList<>();
    private final Values values = new Values();
    private final TLongArrayList variablePlaces = new TLongArrayList();
    private final List<Factor> factors = new ArrayList<>();
    private final List<Waiting> waiting = new ArrayList<>();
    private final Headers headers = new Headers();
    private final NoiseIndices noiseIndices;
    private int summaries;
    private boolean headerHasUnknown;
    private @Nullable StoredSummary summary;
    private long place;

    GraphAssembler(String file, boolean binary, CustomTypes custom, Warnings warnings) {
        this.file = file;
        this.binary = binary;
        this.warnings = warnings;
        this.noiseIndices = new NoiseIndices(file, noiseModels);
        this.decoder = new ValueDecoder(custom, this::warn);
        this.factorDecoder = new FactorDecoder(decoder, values, noiseModels, this::noise, "the file");
    }

    /** Notes that only zero bytes follow the last record. */
    void endInZeros() {
        warnings.add(
                FileCode.ZERO_TAIL,
                "ends in zero bytes, as after a power cut, and was read up to them; copy it again if you can");
    }

    UnknownFields unknownFields() {
        return unknown;
    }

    void accept(Field field, Message record, boolean hasUnknown, long at) throws InputException {
        place = at;
        try {
            switch (field) {
                case HEADER -> addHeader((Schema.Header) record, hasUnknown);
                case SUMMARY -> setSummary((Schema.Summary) record, hasUnknown);
                case NOISE_MODELS -> noiseModels.add(noise((Schema.NoiseModel) record));
                case VARIABLES -> addVariable((Schema.Variable) record, hasUnknown);
                case FACTORS -> {
                    Schema.Factor factor = (Schema.Factor) record;
                    if (factor.hasNoiseIndex()) noiseIndices.use(factor.getNoiseIndex());
                    if (waiting.isEmpty() && isReady(factor)) addFactor(factor, hasUnknown);
                    else waiting.add(new Waiting(factor, hasUnknown, at));
                }
            }
        } catch (IllegalArgumentException e) {
            throw error(field, record, BadRecord.of(e));
        }
        int repeats = Math.max(headers.count(), summaries);
        Limits.requireRoom(file, values.size() + noiseModels.size() + factors.size() + waiting.size() + repeats);
    }

    boolean isStreamState() {
        return headers.merged().hasStream();
    }

    List<Noise> noiseModels() {
        return noiseModels;
    }

    GraphContent finish(boolean mayBeEmpty) throws InputException {
        headers.checkCounts(values.size(), factors.size() + waiting.size(), warnings);
        noiseIndices.endMessage();
        if (values.size() == 0 && !mayBeEmpty) {
            throw InputException.inFile(
                    file, place == 0 ? "is empty, or no graph" : "holds no variables", "copy or write the file again");
        }
        for (Waiting factor : waiting) {
            place = factor.place;
            try {
                addFactor(factor.message, factor.hasUnknown);
            } catch (IllegalArgumentException e) {
                throw error(Field.FACTORS, factor.message, BadRecord.of(e));
            }
        }
        Schema.Header header = headers.merged();
        if (headerHasUnknown) unknown.header = header.toByteArray();
        if (headers.count() > 1 || summaries > 1) noteMerge();
        FactorGraph graph = new FactorGraph(header.getEpochNanos());
        for (Factor factor : factors) graph.add(factor);
        return new GraphContent(
                graph, values, summary, 0, unknown, header.hasStream() ? numbering(header.getStream()) : null);
    }

    private StreamNumbering numbering(Schema.StreamState state) {
        List<Noise> models = noiseModels.stream()
                .limit(Integer.toUnsignedLong(state.getNoiseModelCount()))
                .toList();
        // Unknown fields are kept with those of the header.
        return new StreamNumbering(
                state.toBuilder()
                        .setUnknownFields(UnknownFieldSet.getDefaultInstance())
                        .build(),
                models);
    }

    private void addHeader(Schema.Header message, boolean hasUnknown) throws InputException {
        if (headers.count() > 0) noiseIndices.endMessage();
        headers.add(message);
        if (message.hasStream()) decoder.acceptAnyFiniteValue();
        headerHasUnknown |= hasUnknown;
    }

    private void noteMerge() {
        int count = Math.max(headers.count(), summaries);
        warnings.add(
                Finding.of(FileCode.MESSAGES_MERGED, "holds " + count + " Graph messages end to end, which were merged")
                        .with("count", count));
        if (summary != null)
            warnings.add(FileCode.SUMMARY_DROPPED, "the stored summary is of one part, and was left out");
        summary = null;
        unknown.summary = null;
    }

    private void setSummary(Schema.Summary message, boolean hasUnknown) {
        summaries++;
        summary = new StoredSummary(
                message.getStatus(),
                message.getInitialChi2(),
                message.getFinalChi2(),
                message.getIterations(),
                message.getWarningsList());
        if (hasUnknown) unknown.summary = message.toByteArray();
    }

    private Noise noise(Schema.NoiseModel message) {
        Noise noise = decoder.noise(message);
        if (message.getUnknownFields().asMap().isEmpty()) return sharedNoise.share(noise);
        unknown.noiseModels.put(noise, message.toByteArray());
        return noise;
    }

    private void addVariable(Schema.Variable message, boolean hasUnknown) {
        Key<?> earlier = values.find(message.getKey());
        if (earlier != null) {
            throw new BadRecord(
                    "it is defined at " + describe(variablePlaces.get(values.indexOf(earlier))) + " and again at "
                            + describe(place),
                    headers.count() > 1
                            ? "the file holds Graph messages joined end to end, and only one of them may define a key"
                            : "remove one of them, or give it another key");
        }
        decoder.insert(message, values);
        variablePlaces.add(place);
        if (hasUnknown) unknown.variables.put(message.getKey(), message.toByteArray());
    }

    private boolean isReady(Schema.Factor message) {
        for (int k = 0; k < message.getKeysCount(); k++) {
            if (values.find(message.getKeys(k)) == null) return false;
        }
        return !message.hasNoiseIndex() || message.getNoiseIndex() < noiseModels.size();
    }

    private void addFactor(Schema.Factor message, boolean hasUnknown) {
        Factor factor = factorDecoder.decode(message);
        factors.add(factor);
        if (hasUnknown) unknown.factors.put(factor.residual(), message.toByteArray());
    }

    private void warn(Finding finding) {
        warnings.tally(finding.code(), describe(place), finding);
    }

    private String describe(long at) {
        return (binary ? "record " : "line ") + at;
    }

    private InputException error(Field field, Message record, BadRecord fault) {
        String subject = switch (field) {
            case HEADER, SUMMARY -> field.textName;
            case NOISE_MODELS -> "noise model " + noiseModels.size();
            case VARIABLES -> "variable " + FactorDecoder.name(((Schema.Variable) record).getKey());
            case FACTORS -> "factor " + factors.size();
        };
        String problem = subject + ": " + fault.problem;
        return binary
                ? InputException.atRecord(file, place, problem, fault.remedy)
                : InputException.atLine(file, place, problem, fault.remedy);
    }
}
