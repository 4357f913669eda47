package org.sgal.io.internal.proto;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Setting;
import org.sgal.graph.Values;
import org.sgal.io.GraphFormat;
import org.sgal.io.InputException;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.proto.mapping.CustomTypes;
import org.sgal.io.internal.proto.mapping.FactorDecoder;
import org.sgal.io.internal.proto.mapping.ValueDecoder;
import org.sgal.io.internal.proto.mapping.ValueEncoder;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.text.Source;

/** Decodes updates against the variables and noise models of those that were accepted, and encodes the answers. */
public final class StreamSession {
    /** A decoded update; see {@code UpdateStream.Update}. */
    public record Decoded(
            FactorGraph factors, Values values, List<Long> removed, List<Key<?>> reported, List<Key<?>> marginals) {}

    /**
     * The content of a state's file.
     *
     * @param windowed whether a stream with a window wrote it
     */
    public record Saved(GraphContent content, List<Long> numbers, long nextNumber, boolean windowed) {}

    /** The heap that protobuf's parsers of JSON and text need for each number of a record. */
    private static final int HEAP_BYTES_PER_TEXT_NUMBER = 512;

    private final CustomTypes custom = new CustomTypes();
    private final MessageChannel channel;
    private final Set<Finding> warnings = new LinkedHashSet<>();
    private final ValueDecoder decoder;
    private final List<Noise> noiseModels = new ArrayList<>();
    private final NoiseModels sharedNoise = new NoiseModels();

    /** The variables that can be named, with their components. Those of the update at hand come last. */
    private Values known = new Values();

    private int acceptedVariables;
    private int acceptedModels;
    private boolean anyHasLeft;
    private long received;
    private long refused;

    public StreamSession(InputStream in, OutputStream out, boolean json) {
        channel = new MessageChannel(in, out, json, custom);
        decoder = new ValueDecoder(custom, warnings::add);
    }

    public long received() {
        return received;
    }

    public long refused() {
        return refused;
    }

    /** The next update that can be decoded, or null at the end. It refuses those before it. */
    public @Nullable Decoded next() throws IOException {
        while (true) {
            warnings.clear();
            received++;
            try {
                Schema.Update message = channel.read(warnings::add);
                if (message != null) return decode(message);
                received--;
                return null;
            } catch (IllegalArgumentException fault) {
                refuse(BadRecord.of(fault).getMessage());
            } catch (EOFException cut) {
                refuse(cut.getMessage());
                throw new EOFException("update " + received + ": " + cut.getMessage());
            }
        }
    }

    public void accept(
            Map<Key<?>, Object> estimates,
            Map<Key<?>, DMatrixRMaj> covariances,
            Collection<Key<?>> left,
            List<Finding> findings,
            Function<Setting, String> wording)
            throws IOException {
        Schema.Estimate.Builder answer = Schema.Estimate.newBuilder().setStatus("ok");
        Stream.concat(warnings.stream(), findings.stream()).forEach(finding -> {
            String message = finding.message(wording);
            Schema.Finding.Builder typed = answer.addWarnings(message)
                    .addFindingsBuilder()
                    .setCode(finding.code().id())
                    .setSeverity(finding.severity().name().toLowerCase(Locale.ROOT))
                    .setMessage(message)
                    .setSubject(finding.subject());
            finding.numbers().forEach((name, number) -> typed.putNumbers(name, number.doubleValue()));
        });
        var encoder = new ValueEncoder(custom);
        estimates.forEach((key, value) -> answer.addVariables(encoder.variable(key, update(key, value))));
        covariances.forEach((key, matrix) -> {
            Schema.Estimate.Covariance.Builder covariance =
                    answer.addMarginalsBuilder().setKey(key.id());
            for (int k = 0; k < matrix.getNumElements(); k++) covariance.addCovariance(matrix.get(k));
        });
        if (!left.isEmpty()) {
            known.removeAll(left);
            anyHasLeft = true;
        }
        commit();
        channel.write(answer.build());
    }

    public void refuse(@Nullable String cause) throws IOException {
        refused++;
        if (known.size() > acceptedVariables)
            known.removeAll(List.copyOf(known.keys().subList(acceptedVariables, known.size())));
        noiseModels.subList(acceptedModels, noiseModels.size()).clear();
        channel.write(Schema.Estimate.newBuilder()
                .setStatus("error")
                .setError("update " + received + ": " + cause)
                .build());
    }

    /** A graph that no stream saved has its factors numbered from 0. */
    public Saved resume(Source source, GraphFormat encoding, Warnings fileWarnings) throws IOException {
        GraphAssembler file = ProtoFormats.assemble(source, encoding, custom, fileWarnings);
        Schema.StreamState state = file.header().getStream();
        boolean saved = file.header().hasStream();
        GraphContent content = file.finish(saved || source.head().isEmpty());
        int factors = content.graph().size();
        List<Long> numbers;
        try {
            numbers = saved
                    ? FactorNumbers.read(state, factors)
                    : LongStream.range(0, factors).boxed().toList();
        } catch (BadRecord e) {
            throw InputException.inFile(source.name(), e.problem, e.remedy);
        }
        noiseModels.addAll(
                saved
                        ? file.noiseModels().stream()
                                .limit(Integer.toUnsignedLong(state.getNoiseModelCount()))
                                .toList()
                        : file.noiseModels());
        known = content.values().copy();
        anyHasLeft = marginals(content.graph()).findAny().isPresent();
        commit();
        boolean windowed = state.hasWindowed() ? state.getWindowed() : saved && anyHasLeft;
        return new Saved(content, numbers, saved ? state.getNextFactorNumber() : factors, windowed);
    }

    /** Whether this heap could read the graph back from JSON or text format. */
    public static boolean fitsAsText(FactorGraph graph) {
        long maxNumbers =
                Math.min(Runtime.getRuntime().maxMemory(), 8L * Limits.LARGE_RECORD_BYTES) / HEAP_BYTES_PER_TEXT_NUMBER;
        return marginals(graph).allMatch(marginal -> marginal.root().getNumElements() <= maxNumbers);
    }

    private static Stream<MarginalResidual> marginals(FactorGraph graph) {
        return graph.factors().stream()
                .map(factor -> factor.residual())
                .filter(MarginalResidual.class::isInstance)
                .map(MarginalResidual.class::cast);
    }

    public void save(Saved saved, GraphFormat encoding, OutputStream out, String name) throws IOException {
        // A header of zeros alone would pass for UTF-16, so an empty state is an empty file.
        if (acceptedVariables == 0 && acceptedModels == 0) return;
        Schema.StreamState.Builder state = Schema.StreamState.newBuilder()
                .setNoiseModelCount(acceptedModels)
                .setNextFactorNumber(saved.nextNumber());
        // An older reader refuses the field, so it is written only where it cannot be inferred.
        if (saved.windowed() != marginals(saved.content().graph()).findAny().isPresent())
            state.setWindowed(saved.windowed());
        FactorNumbers.write(saved.numbers(), state);
        ProtoFormats.disassemble(saved.content(), encoding, custom, out, name)
                .write(state.build(), Arrays.asList(Arrays.copyOf(noiseModels.toArray(Noise[]::new), acceptedModels)));
    }

    /** For variables that a resumed smoother has marginalized at once. */
    public void retain(Predicate<Key<?>> stays) {
        anyHasLeft |= !known.keys().stream().allMatch(stays);
        known = known.select(known.keys().stream().filter(stays).toList());
        commit();
    }

    private void commit() {
        acceptedVariables = known.size();
        acceptedModels = noiseModels.size();
    }

    private <T> Values update(Key<T> key, Object value) {
        return known.update(key, key.type().type().cast(value));
    }

    private Decoded decode(Schema.Update message) {
        new Headers().add(message.getHeader());
        each(
                "noise_models",
                message.getNoiseModelsList(),
                model -> noiseModels.add(sharedNoise.share(decoder.noise(model))));
        if (2L * noiseModels.size() > Limits.maxRecords()) {
            throw new BadRecord(
                    "the stream has more noise models than this heap could read back from a state",
                    "give noise that changes at every step inline");
        }
        each("variables", message.getVariablesList(), variable -> {
            if (known.find(variable.getKey()) != null) {
                throw new BadRecord(
                        FactorDecoder.name(variable.getKey()) + " has a value already",
                        "send only the variables that are new");
            }
            decoder.insert(variable, known);
        });
        List<Key<?>> added = List.copyOf(known.keys().subList(acceptedVariables, known.size()));

        FactorGraph factors = new FactorGraph(message.getHeader().getEpochNanos());
        var factorDecoder = new FactorDecoder(decoder, known, noiseModels, decoder::noise, "the stream");
        BitSet usedModels = new BitSet();
        each("factors", message.getFactorsList(), factor -> {
            factor.getKeysList().forEach(this::key);
            factors.add(factorDecoder.decode(factor));
            if (factor.hasNoiseIndex()) usedModels.set(factor.getNoiseIndex());
        });
        if (NoiseIndices.isAmbiguous(noiseModels, acceptedModels, usedModels)) {
            throw new BadRecord(
                    "its noise_index values may count from its own noise_models, but they count over all accepted updates",
                    "count its first model as " + acceptedModels
                            + ", give the noise inline, or send the models in an update of their own");
        }

        Set<Key<?>> reported = new LinkedHashSet<>(added), marginals = new LinkedHashSet<>();
        each("report", message.getReportList(), id -> reported.add(key(id)));
        each("marginals", message.getMarginalsList(), id -> marginals.add(key(id)));
        return new Decoded(
                factors, known.select(added), message.getRemoveList(), List.copyOf(reported), List.copyOf(marginals));
    }

    private Key<?> key(long id) {
        Key<?> key = known.find(id);
        if (key != null) return key;
        throw new BadRecord(
                FactorDecoder.name(id) + " was never added" + (anyHasLeft ? ", or has left the window" : ""),
                "check the key, or " + (anyHasLeft ? "use a longer window" : "add its variable"));
    }

    /** Names the item at which the action fails. */
    private static <T> void each(String field, List<T> items, Consumer<T> action) {
        for (int k = 0; k < items.size(); k++) {
            try {
                action.accept(items.get(k));
            } catch (IllegalArgumentException e) {
                BadRecord fault = BadRecord.of(e);
                throw new BadRecord(field + "[" + k + "]: " + fault.problem, fault.remedy);
            }
        }
    }
}
