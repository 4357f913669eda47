package org.sgal.spark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.Solved;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.GraphOptions;
import org.sgal.io.InputException;

/**
 * Solves one file on an executor. A fault of the input becomes its row. A fault in writing fails the task, which Spark
 * then tries again.
 */
final class SolveTask implements Function<SolveTask.Files, Row> {
    private static final long serialVersionUID = 1;

    record Files(URI input, URI output) implements Serializable {}

    private final String[] args;
    private final SerializableConfiguration hadoop;
    private final URI drafts;
    private final int threads;

    /** @param drafts a folder on the file system of the outputs, for files that are not yet whole */
    SolveTask(String[] args, SerializableConfiguration hadoop, URI drafts, int threads) {
        this.threads = threads;
        this.args = args.clone();
        this.hadoop = hadoop;
        this.drafts = drafts;
    }

    @Override
    public Row call(Files files) throws IOException {
        Arguments arguments = Arguments.parse(args);
        GraphOptions options = arguments.reading.options();
        Path input = new Path(files.input());
        Path output = new Path(files.output());
        TaskContext task = TaskContext.get();
        Solved solved;
        try (InputStream in = fileSystem(input).open(input)) {
            GraphFile graph = GraphFile.read(in, input.toString(), options);
            solved = new Solved(graph, arguments.solving, threads, iteration -> !task.isInterrupted());
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            return SummaryTable.row(Outcome.failed(input.toString(), e), null);
        }
        // A solve that was cut short must not replace the result of the attempt that won.
        task.killTaskIfInterrupted();
        try {
            solved.addWarnings(write(solved.output(), output, options));
        } catch (InputException formatCannotHoldIt) {
            return SummaryTable.row(Outcome.failed(input.toString(), formatCannotHoldIt), null);
        }
        return SummaryTable.row(solved.outcome(input.toString()), output.toString());
    }

    private List<String> write(GraphFile graph, Path target, GraphOptions options) throws IOException {
        FileSystem files = fileSystem(target);
        Path draft = new Path(new Path(drafts), UUID.randomUUID().toString());
        boolean gzip = target.getName().toLowerCase(Locale.ROOT).endsWith(".gz");
        List<String> warnings;
        try (OutputStream file = files.create(draft);
                OutputStream out = new BufferedOutputStream(gzip ? new GZIPOutputStream(file) : file)) {
            warnings = graph.write(out, GraphFormat.ofName(target.getName()).orElseThrow(), options);
        }
        files.mkdirs(target.getParent());
        // Some file systems replace a file on renaming, and others refuse.
        if (!renamed(files, draft, target) && !(files.delete(target, false) && files.rename(draft, target))) {
            throw new IOException(target + ": cannot be written, since " + draft + " could not be renamed to it");
        }
        return warnings;
    }

    private static boolean renamed(FileSystem files, Path draft, Path target) throws IOException {
        try {
            return files.rename(draft, target);
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    /** Without the checksum files that Hadoop keeps beside local ones, which go stale once sgal rewrites a graph. */
    private FileSystem fileSystem(Path path) throws IOException {
        FileSystem files = path.getFileSystem(hadoop.value());
        return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
    }
}
