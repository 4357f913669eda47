package org.sgal.io.internal.proto;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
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
import org.sgal.io.internal.StreamNumbering;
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
     * @param windowed whether a stream with a window wrote it, or null if the file does not tell
     */
    public record Saved(
            GraphContent content,
            List<Long> numbers,
            long nextNumber,
            @Nullable Boolean windowed) {}

    /** The heap that protobuf's parsers of JSON and text need for each number of a record. */
    private static final int HEAP_BYTES_PER_TEXT_NUMBER = 512;

    private final CustomTypes custom = new CustomTypes();
    private final MessageChannel channel;
    private final Set<Finding> warnings = new LinkedHashSet<>();
    private final ValueDecoder decoder;
    private final List<Noise> noiseModels = new ArrayList<>();
    private final NoiseModels sharedNoise = new NoiseModels();

    /** The variables of accepted updates that can still be named, with their components. */
    private Values known = new Values();

    /** The new variables of the update at hand. They are kept apart, so that a refusal need not rebuild the others. */
    private Values added = new Values();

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
        known.insertAll(added);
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
        acceptedModels = noiseModels.size();
        channel.write(answer.build());
    }

    public void refuse(@Nullable String cause) throws IOException {
        refused++;
        noiseModels.subList(acceptedModels, noiseModels.size()).clear();
        channel.write(Schema.Estimate.newBuilder()
                .setStatus("error")
                .setError("update " + received + ": " + cause)
                .build());
    }

    /** A graph that no stream saved has its factors numbered from 0. */
    public Saved resume(Source source, GraphFormat encoding, Warnings fileWarnings) throws IOException {
        GraphAssembler file = ProtoFormats.assemble(source, encoding, custom, fileWarnings);
        GraphContent content = file.finish(file.isStreamState() || source.head().isEmpty());
        StreamNumbering stream = content.stream();
        int factors = content.graph().size();
        if (stream != null && !stream.covers(content.graph())) {
            throw InputException.inFile(
                    source.name(),
                    "its header does not have one number for each of its " + factors + " factors",
                    "remove the header's field stream to number them anew");
        }
        noiseModels.addAll(stream == null ? file.noiseModels() : stream.noiseModels());
        known = content.values().copy();
        anyHasLeft = marginals(content.graph()).findAny().isPresent();
        acceptedModels = noiseModels.size();
        if (stream == null)
            return new Saved(content, LongStream.range(0, factors).boxed().toList(), factors, false);
        Schema.StreamState state = stream.header();
        Boolean windowed = null;
        if (state.hasWindowed()) windowed = state.getWindowed();
        else if (anyHasLeft) windowed = true;
        return new Saved(content, FactorNumbers.read(state), state.getNextFactorNumber(), windowed);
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
        if (known.size() == 0 && acceptedModels == 0) return;
        Schema.StreamState.Builder state = Schema.StreamState.newBuilder()
                .setNoiseModelCount(acceptedModels)
                .setNextFactorNumber(saved.nextNumber());
        // An older reader refuses the field, so it is left out where a marginal prior shows the window.
        boolean windowed = Boolean.TRUE.equals(saved.windowed());
        if (!windowed || marginals(saved.content().graph()).findAny().isEmpty()) state.setWindowed(windowed);
        FactorNumbers.write(saved.numbers(), state);
        var stream = new StreamNumbering(state.build(), List.copyOf(noiseModels.subList(0, acceptedModels)));
        GraphContent plain = saved.content();
        ProtoFormats.write(
                new GraphContent(plain.graph(), plain.values(), null, 0, plain.unknownFields(), stream),
                encoding,
                out,
                name);
    }

    /** For variables that a resumed smoother has marginalized at once. */
    public void retain(Predicate<Key<?>> stays) {
        anyHasLeft |= !known.keys().stream().allMatch(stays);
        known = known.select(known.keys().stream().filter(stays).toList());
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
        Set<Key<?>> earlier = new LinkedHashSet<>();
        for (Schema.Factor factor : message.getFactorsList()) {
            for (long id : factor.getKeysList()) {
                Key<?> key = known.find(id);
                if (key != null) earlier.add(key);
            }
        }
        Values named = known.select(earlier);
        each("variables", message.getVariablesList(), variable -> {
            if (known.find(variable.getKey()) != null || named.find(variable.getKey()) != null) {
                throw new BadRecord(
                        FactorDecoder.name(variable.getKey()) + " has a value already",
                        "send only the variables that are new");
            }
            decoder.insert(variable, named);
        });
        added = named.select(named.keys().subList(earlier.size(), named.size()));

        FactorGraph factors = new FactorGraph(message.getHeader().getEpochNanos());
        var factorDecoder = new FactorDecoder(decoder, named, noiseModels, decoder::noise, "the stream");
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

        Set<Key<?>> reported = new LinkedHashSet<>(added.keys()), marginals = new LinkedHashSet<>();
        each("report", message.getReportList(), id -> reported.add(key(id)));
        each("marginals", message.getMarginalsList(), id -> marginals.add(key(id)));
        return new Decoded(
                factors, added.copy(), message.getRemoveList(), List.copyOf(reported), List.copyOf(marginals));
    }

    private Key<?> key(long id) {
        Key<?> key = known.find(id);
        if (key == null) key = added.find(id);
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
