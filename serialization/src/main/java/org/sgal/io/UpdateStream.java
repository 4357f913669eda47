package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Setting;
import org.sgal.graph.Values;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.proto.StreamSession;
import org.sgal.io.internal.text.Source;

/**
 * The back end's side of a stream of {@code sgal.Update} and {@code sgal.Estimate} messages. Answer each update of
 * {@link #next} with {@link #accept} or {@link #refuse} before asking for another.
 */
public final class UpdateStream {
    private final StreamSession session;

    /** One step of a front end. */
    public static final class Update {
        private final StreamSession.Decoded decoded;

        private Update(StreamSession.Decoded decoded) {
            this.decoded = decoded;
        }

        /** The new factors. */
        public FactorGraph factors() {
            return decoded.factors();
        }

        /** The new variables, with their first values. */
        public Values values() {
            return decoded.values();
        }

        /** The numbers of the factors to take out. */
        public List<Long> removed() {
            return decoded.removed();
        }

        /** The variables whose estimates are wanted, the new ones first. */
        public List<Key<?>> reported() {
            return decoded.reported();
        }

        /** The variables whose covariances are wanted. */
        public List<Key<?>> marginals() {
            return decoded.marginals();
        }
    }

    /**
     * What a stream goes on from.
     *
     * @param numbers the number of each factor, or −1 for one that marginalization made
     * @param nextNumber the number that the next factor gets
     */
    public record State(FactorGraph graph, Values values, List<Long> numbers, long nextNumber) {}

    /**
     * A state as it was read from a file.
     *
     * @param windowed whether a stream with a window saved it. It is null for a state of release 5ef3f37 with no
     *     marginal prior, which had no window or one that was not full.
     * @param findings those of reading
     */
    public record Resumed(State state, @Nullable Boolean windowed, List<Finding> findings) {}

    private UpdateStream(InputStream in, OutputStream out, boolean json) {
        session = new StreamSession(in, out, json);
    }

    /** Each message follows its length as a varint. The streams are left open. */
    public static UpdateStream ofDelimited(InputStream in, OutputStream out) {
        return new UpdateStream(in, out, false);
    }

    /** Each message is one line of ProtoJSON. The streams are left open. */
    public static UpdateStream ofJsonLines(InputStream in, OutputStream out) {
        return new UpdateStream(in, out, true);
    }

    /**
     * Waits for the next update, and is empty at the end of the input. One that is malformed is refused here and passed over.
     *
     * @throws java.io.EOFException if the input ends inside a message, or a length is damaged
     */
    public Optional<Update> next() throws IOException {
        return Optional.ofNullable(session.next()).map(Update::new);
    }

    /**
     * Answers "ok".
     *
     * @param left the variables that have left the window, which later updates cannot name
     */
    public void accept(
            Map<Key<?>, Object> estimates,
            Map<Key<?>, DMatrixRMaj> covariances,
            Collection<Key<?>> left,
            List<String> warnings)
            throws IOException {
        var findings = warnings.stream()
                .map(warning -> Finding.of(FileCode.CALLER_WARNING, warning))
                .toList();
        accept(estimates, covariances, left, findings, Setting::toString);
    }

    /**
     * Answers "ok", with typed findings.
     *
     * @param left the variables that have left the window, which later updates cannot name
     * @param wording names the options that the findings advise
     */
    public void accept(
            Map<Key<?>, Object> estimates,
            Map<Key<?>, DMatrixRMaj> covariances,
            Collection<Key<?>> left,
            List<Finding> findings,
            Function<Setting, String> wording)
            throws IOException {
        session.accept(estimates, covariances, left, findings, wording);
    }

    /** Answers "error", and forgets the update's variables and noise models. */
    public void refuse(String cause) throws IOException {
        session.refuse(cause);
    }

    /** How many messages have come. */
    public long received() {
        return session.received();
    }

    /** How many of them were refused. */
    public long refused() {
        return session.refused();
    }

    /** Fails now if {@link #save} would refuse the file's name or its place. */
    public static void checkWritable(Path file) throws IOException {
        encodingOf(file, null);
        AtomicFile.checkWritable(file);
    }

    /** Calls {@link #resume(Path)} and passes on the findings' messages. */
    public State resume(Path file, Consumer<String> warn) throws InputException {
        Resumed resumed = resume(file);
        Finding.messages(resumed.findings()).forEach(warn);
        return resumed.state();
    }

    /** Reads a state, or any graph in a protobuf format. Call it before the first update. */
    public Resumed resume(Path file) throws InputException {
        Warnings warnings = new Warnings(file.toString());
        try (InputStream in = Source.open(file);
                Source source = new Source(in, file.toString())) {
            StreamSession.Saved saved = session.resume(source, encodingOf(file, GraphFormats.detect(source)), warnings);
            if (saved.content().unknownFields().any()) {
                throw InputException.inFile(
                        file.toString(),
                        "holds protobuf fields that this version does not know, and saving would lose them",
                        "use the later sgal that wrote it");
            }
            var state =
                    new State(saved.content().graph(), saved.content().values(), saved.numbers(), saved.nextNumber());
            return new Resumed(state, saved.windowed(), warnings.findings());
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
    }

    /** Forgets the other variables, as when a stream resumes with a shorter window. Call it between updates. */
    public void retain(Predicate<Key<?>> stays) {
        session.retain(stays);
    }

    /** Saves the state of a stream with no window. See {@link #save(Path, State, boolean)}. */
    public void save(Path file, State state) throws IOException {
        save(file, state, false);
    }

    /**
     * Writes a graph file through {@link AtomicFile}. It is binary unless the name asks for JSON or text format.
     *
     * @param windowed whether the stream has a window, as {@link Resumed#windowed} will say
     * @return a finding if the state was too large for the form that the name asks for
     */
    public List<Finding> save(Path file, State state, boolean windowed) throws IOException {
        var saved = new StreamSession.Saved(
                new GraphContent(state.graph(), state.values(), 0), state.numbers(), state.nextNumber(), windowed);
        GraphFormat named = encodingOf(file, null);
        GraphFormat encoding =
                named == GraphFormat.BINARY || StreamSession.fitsAsText(state.graph()) ? named : GraphFormat.BINARY;
        AtomicFile.write(file, out -> session.save(saved, encoding, out, file.toString()));
        var warnings = new Warnings(file.toString());
        if (encoding != named) {
            warnings.add(
                    FileCode.STATE_SAVED_AS_BINARY,
                    "was saved in binary form, because its marginal prior is too large to read back as text; sgal opens it under any name");
        }
        return warnings.findings();
    }

    private static GraphFormat encodingOf(Path file, @Nullable GraphFormat shown) throws InputException {
        GraphFormat format =
                shown != null ? shown : GraphFormat.ofName(file.toString()).orElse(GraphFormat.BINARY);
        return switch (format) {
            case BINARY, JSON, TEXT -> format;
            default ->
                throw InputException.inFile(
                        file.toString(),
                        "only a protobuf file can hold a stream's state",
                        "use a .pb, .json or .txtpb, to which `sgal convert` takes any graph");
        };
    }
}
