package org.sgal.cli.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.solve.Outcome;

/**
 * The record of finished jobs in an output folder, one line each. A line is written after its output is in place, and
 * counts only while the flags, the input and the output are unchanged. Losing a line costs one solve, never a file.
 */
public final class Journal implements Closeable {
    static final String NAME = ".sgal-journal";
    private static final Pattern DRAFT = Pattern.compile("\\.sgal-\\p{XDigit}+\\.tmp");

    private record Entry(String state, Outcome outcome) {}

    private final Gson gson =
            new GsonBuilder().serializeSpecialFloatingPointValues().create();
    private final Map<String, Outcome> finished = new HashMap<>();
    private final FileChannel file;
    private final String flags;

    private Journal(FileChannel file, String flags) {
        this.file = file;
        this.flags = flags;
    }

    /**
     * Opens the folder's journal, and keeps other batches out of the folder until it is closed.
     *
     * @param flags everything besides the input that decides a result
     * @param resume whether to read what earlier runs finished; otherwise their record is dropped
     */
    public static Journal open(Path folder, String flags, boolean resume) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        var file = FileChannel.open(
                folder.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        var journal = new Journal(file, flags);
        try {
            if (isLockedByAnother(file)) {
                throw new UsageException(folder + ": another batch is writing here; wait for it, or give another -o");
            }
            if (resume) {
                journal.load();
                removeDrafts(folder);
            } else {
                file.truncate(0);
            }
            return journal;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private static boolean isLockedByAnother(FileChannel file) {
        try {
            return file.tryLock() == null;
        } catch (IOException noLocksOnThisFileSystem) {
            return false;
        }
    }

    /** Removes the unfinished files that a killed run left beside its outputs. */
    private static void removeDrafts(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                if (DRAFT.matcher(String.valueOf(file.getFileName())).matches()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private void load() throws IOException {
        var lines = new BufferedReader(new InputStreamReader(Channels.newInputStream(file), UTF_8));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            try {
                Entry entry = gson.fromJson(line, Entry.class);
                // An earlier release recorded no findings, so its jobs run again.
                if (entry != null && entry.outcome().findings() != null) {
                    finished.put(entry.state(), entry.outcome());
                }
            } catch (JsonParseException cutByAKill) {
                // Its job runs again.
            }
        }
        append("");
    }

    /** The outcome that an earlier run recorded for this very job, or null. */
    @Nullable
    Outcome find(Job job) {
        return finished.isEmpty() ? null : finished.get(state(job, version(job.input())));
    }

    /** @param inputVersion the {@link #version} of the input from before it was read */
    void record(Job job, String inputVersion, Outcome outcome) throws IOException {
        boolean inPlace = Files.exists(job.input()) && Files.isSameFile(job.input(), job.output());
        append(gson.toJson(new Entry(state(job, inPlace ? version(job.input()) : inputVersion), outcome)));
    }

    /** Changes whenever the file does. */
    static String version(Path path) {
        try {
            var attributes = Files.readAttributes(path, BasicFileAttributes.class);
            return path.toRealPath() + " " + attributes.size() + " " + attributes.lastModifiedTime();
        } catch (IOException missing) {
            return "";
        }
    }

    private String state(Job job, String inputVersion) {
        return String.join(" | ", flags, inputVersion, version(Objects.requireNonNull(job.output())));
    }

    private synchronized void append(String line) throws IOException {
        for (ByteBuffer bytes = UTF_8.encode(line + "\n"); bytes.hasRemaining(); ) {
            file.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
