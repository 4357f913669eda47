package org.sgal.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;
import org.sgal.io.GraphFormat;

/**
 * The files that one run reads and writes. A command names them all and calls {@link #check} before any work:
 *
 * <pre>{@code
 * new Outputs().reads(log).writes(output, FileKind.GRAPH).writes(report, FileKind.PAGE).check();
 * }</pre>
 *
 * <p>The null path of a flag that was not given is passed over. Files are compared through symbolic and hard links.
 */
public final class Outputs {
    /** What writing a file over itself would lose, in words. It runs only if input and output are one file. */
    @FunctionalInterface
    public interface Rewrite {
        List<String> losses() throws IOException;
    }

    private record Source(FileIdentity file, Rewrite rewrite) {}

    private record Output(
            Path path, FileKind kind, @Nullable Source source) {}

    private final Map<FileIdentity, Path> inputs = new HashMap<>();
    private final List<Output> outputs = new ArrayList<>();

    /** A file that no output may replace. */
    public Outputs reads(@Nullable Path input) {
        if (input != null) {
            inputs.putIfAbsent(FileIdentity.of(input), input);
        }
        return this;
    }

    /** A file to write. If it exists, it must be empty or hold this kind of thing. */
    public Outputs writes(@Nullable Path output, FileKind kind) {
        if (output != null) {
            outputs.add(new Output(output, kind, null));
        }
        return this;
    }

    /** KITTI's rows have no stamps, so the writer of such a log puts them into a second file. */
    public Outputs writesStampsOf(@Nullable Path log) {
        return log != null && log.toString().matches("(?is).*\\.kitti(\\.gz)?")
                ? writes(log.resolveSibling(log.getFileName() + ".times"), FileKind.STAMPS)
                : this;
    }

    /** An input with the output that is made from it. The two may be one file if that loses nothing. */
    public Outputs converts(Path input, Path output, FileKind kind, Rewrite inPlace) {
        outputs.add(new Output(output, kind, new Source(FileIdentity.of(input), inPlace)));
        return reads(input);
    }

    /** Throws a {@link UsageException} if writing the outputs would lose anything. It changes no file. */
    public void check() {
        Map<FileIdentity, Output> claimed = new HashMap<>();
        for (Output output : outputs) {
            if (Files.exists(output.path) && !Files.isRegularFile(output.path)) {
                // A device or a pipe holds nothing, and the writer refuses a folder.
                continue;
            }
            FileIdentity file = FileIdentity.of(output.path);
            Output earlier = claimed.putIfAbsent(file, output);
            if (earlier == null) {
                checkReplacing(output, file);
            } else if (!haveOneContent(earlier, output)) {
                throw new UsageException("writing " + output.path + " would replace " + earlier.path
                        + ", which this run also writes; give each output its own file");
            }
        }
    }

    /** A batch may meet one input twice, by name or through a link. */
    private static boolean haveOneContent(Output first, Output second) {
        return first.source != null
                && second.source != null
                && first.source.file.equals(second.source.file)
                && GraphFormat.ofName(first.path.toString()).equals(GraphFormat.ofName(second.path.toString()));
    }

    private void checkReplacing(Output output, FileIdentity file) {
        if (output.source != null && output.source.file.equals(file)) {
            requireLossless(output.path.toString(), output.source.rewrite);
        } else if (inputs.containsKey(file)) {
            throw new UsageException("writing " + output.path + " would replace the input " + inputs.get(file)
                    + "; give the output another name");
        } else if (!output.kind.mayReplace(output.path)) {
            throw new UsageException("writing " + output.path + " would replace a file that holds something other than "
                    + output.kind.description() + "; give the output another name, or remove that file first");
        }
    }

    /** The rule for writing a file over itself, also for files that are not on this machine. */
    public static void requireLossless(String file, Rewrite rewrite) {
        List<String> losses;
        try {
            losses = rewrite.losses();
        } catch (IOException unreadable) {
            // The command meets the same fault before it writes, and reports it for this input alone.
            return;
        }
        if (!losses.isEmpty()) {
            throw new UsageException("writing " + file + " would replace the input with less than it holds ("
                    + String.join(". ", losses) + "); give the output another name");
        }
    }
}
