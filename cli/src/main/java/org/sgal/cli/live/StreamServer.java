package org.sgal.cli.live;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.Failure;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Losses;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.AtomicFile;
import org.sgal.io.UpdateStream;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.UpdateResult;

/** Answers a stream's updates with a smoother, and saves every accepted update in the state's file. */
public final class StreamServer {
    /** How often a signal reports that it waits, as it does while a front end does not read its answer. */
    private static final int SIGNAL_WAIT_SECONDS = 10;

    private final UpdateStream stream;
    private final Terminal terminal;
    private final boolean windowed;
    private final @Nullable Path state;
    private final @Nullable HeapGuard heap;
    private Smoother smoother;

    /** What is to be saved, once the stream has ended. */
    private UpdateStream.@Nullable State last;

    /** Held while the smoother is in use. It is fair, so that a signal's save comes before the next update. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private boolean saved;
    private long checksumAtStart;

    /** @param trim whether the window may remove variables from a file that was not saved with a window */
    public StreamServer(UpdateStream stream, WindowFlags window, @Nullable Path state, boolean trim, Terminal terminal)
            throws IOException {
        this.stream = stream;
        this.terminal = terminal;
        this.state = state;
        Smoother empty = Smoother.with(window.options());
        windowed = window.isSet();
        heap = state == null ? null : new HeapGuard();
        if (state != null) UpdateStream.checkWritable(state);
        smoother = state == null || Files.notExists(state) ? empty : resume(state, window, trim);
    }

    private Smoother resume(Path file, WindowFlags window, boolean trim) throws IOException {
        UpdateStream.Resumed resumed = stream.resume(file);
        UpdateStream.State saved = resumed.state();
        List<String> losses = Losses.among(resumed.findings());
        if (!losses.isEmpty()) {
            throw new UsageException("writing " + file + " would replace it with less than it holds ("
                    + String.join(". ", losses) + "); give a copy that `sgal convert` has made");
        }
        boolean guarded = windowed && !trim && saved.values().size() > 0;
        if (guarded && Boolean.FALSE.equals(resumed.windowed())) throw trimRefusal(file, saved);
        Smoother continued;
        try {
            continued = Smoother.resume(
                    window.options(), saved.graph(), saved.values(), saved.numbers(), saved.nextNumber());
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(file + ": " + Flags.message(refusal));
        }
        // A state that does not tell can be a window only if that window was not full yet.
        if (guarded
                && resumed.windowed() == null
                && !saved.values().keys().stream().allMatch(continued::contains)) {
            throw trimRefusal(file, saved);
        }
        terminal.warn(resumed.findings());
        stream.retain(continued::contains);
        return continued;
    }

    private static UsageException trimRefusal(Path file, UpdateStream.State saved) {
        return new UsageException("writing " + file + " would replace its "
                + Text.count(saved.values().size(), "variable")
                + " by a window of them; leave out --lag and --window, or give a copy of the file with --trim-state");
    }

    /** Answers until the input ends, fails or is interrupted by a signal, and then saves the state. */
    public void run() throws IOException {
        Thread onSignal = new Thread(this::closeOnSignal, "sgal-save-state");
        if (state != null) {
            rewrite(state);
            checksumAtStart = checksum(state);
            Runtime.getRuntime().addShutdownHook(onSignal);
        }
        try {
            for (var update = stream.next(); update.isPresent(); update = stream.next()) {
                lock.lock();
                try {
                    if (last != null) return;
                    answer(update.get());
                } finally {
                    lock.unlock();
                }
            }
        } finally {
            // An update that throws changes nothing, so the smoother holds exactly the accepted ones.
            try {
                close();
            } finally {
                removeHook(onSignal);
            }
        }
    }

    /** Only a real write shows every obstacle, such as a full disk or a file that cannot be renamed over. */
    private static void rewrite(Path file) throws IOException {
        if (Files.notExists(file)) {
            AtomicFile.writeString(file, "");
        } else if (Files.isRegularFile(file)) {
            AtomicFile.write(file, out -> {
                try (InputStream in = FileKind.open(file)) {
                    in.transferTo(out);
                }
            });
        }
    }

    /** The CRC of a file. It is 0 for one that is missing or empty, and for a device. */
    private static long checksum(Path file) throws IOException {
        if (!Files.isRegularFile(file)) return 0;
        try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        }
    }

    private static void removeHook(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyStopping) {
            // The hook is running, and saves the state if close() did not.
        }
    }

    private void closeOnSignal() {
        try {
            while (!lock.tryLock(SIGNAL_WAIT_SECONDS, TimeUnit.SECONDS)) {
                terminal.note("Waiting for the last update and its answer before saving " + state + ".");
            }
            try {
                close();
            } finally {
                lock.unlock();
            }
        } catch (IOException | InterruptedException e) {
            terminal.error(Failure.of(e));
        }
    }

    private void close() throws IOException {
        lock.lock();
        try {
            if (state == null || saved) return;
            if (last == null) {
                last = new UpdateStream.State(
                        smoother.graph(), smoother.values(), smoother.handles(), smoother.nextHandle());
                // Releasing the factorization leaves its memory to the writer.
                smoother = Smoother.withDefaults();
            }
            boolean changed = Files.exists(state) && checksum(state) != checksumAtStart;
            Path file = changed
                    ? Files.createTempFile(state.toAbsolutePath().getParent(), "conflict-", "-" + state.getFileName())
                    : state;
            terminal.warn(stream.save(file, last, windowed));
            saved = true;
            if (changed) {
                throw new IOException(state + ": another program changed it during this stream, so it was kept,"
                        + " and this stream's state was saved as " + file + "; give each stream its own state");
            }
        } finally {
            lock.unlock();
        }
    }

    private void answer(UpdateStream.Update update) throws IOException {
        if (heap != null
                && !heap.hasRoomFor(update.values().size() + update.factors().size())) {
            stream.refuse(
                    "a larger state could not be saved and resumed in this heap; end the stream, and resume it with more memory (JAVA_OPTS=-Xmx...) or a shorter window");
            return;
        }
        UpdateResult result;
        try {
            result = smoother.update(update.factors(), update.values(), update.removed());
        } catch (IllegalArgumentException refusal) {
            stream.refuse(Flags.message(refusal));
            return;
        } catch (OutOfMemoryError e) {
            stream.refuse(Failure.of(e).message());
            return;
        }
        if (heap != null && !update.removed().isEmpty()) heap.reset();
        Values left = result.marginalized();
        Map<Key<?>, Object> estimates = new LinkedHashMap<>();
        for (Key<?> key : update.reported()) {
            estimates.put(key, left.contains(key) ? left.get(key) : smoother.estimate(key));
        }
        List<Finding> findings = new ArrayList<>(result.findings());
        Map<Key<?>, DMatrixRMaj> covariances = new LinkedHashMap<>();
        for (Key<?> key : update.marginals()) {
            try {
                covariances.put(key, smoother.covariance(key));
            } catch (IllegalArgumentException | IllegalStateException unavailable) {
                findings.add(Finding.of(
                                CommandCode.COVARIANCE_UNAVAILABLE,
                                "the covariance of " + key + " was left out: " + unavailable.getMessage())
                        .about(key));
            }
        }
        stream.accept(estimates, covariances, left.keys(), findings, Flags::of);
    }
}
