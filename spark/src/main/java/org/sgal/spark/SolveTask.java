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
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.Solved;
import org.sgal.graph.Finding;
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
        try (InputStream in = HadoopPaths.fileSystem(input, hadoop.value()).open(input)) {
            GraphFile graph = GraphFile.read(in, input.toString(), options);
            solved = new Solved(graph, arguments.solving, threads, iteration -> !task.isInterrupted());
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            return SummaryTable.row(Outcome.failed(input.toString(), e), null);
        }
        // A solve that was cut short must not replace the result of the attempt that won.
        task.killTaskIfInterrupted();
        try {
            solved.addFindings(write(solved.output(), output, options));
        } catch (InputException unwritable) {
            return SummaryTable.row(Outcome.failed(input.toString(), unwritable), null);
        }
        return SummaryTable.row(solved.outcome(input.toString()), output.toString());
    }

    private List<Finding> write(GraphFile graph, Path target, GraphOptions options) throws IOException {
        FileSystem files = HadoopPaths.fileSystem(target, hadoop.value());
        if (HadoopPaths.isFolder(files, target)) {
            throw InputException.inFile(target.toString(), "it is a folder", "move it, or give another -o");
        }
        Path draft = new Path(new Path(drafts), UUID.randomUUID().toString());
        boolean gzip = target.getName().toLowerCase(Locale.ROOT).endsWith(".gz");
        List<Finding> findings;
        try (OutputStream file = files.create(draft);
                OutputStream out = new BufferedOutputStream(gzip ? new GZIPOutputStream(file) : file)) {
            findings = graph.save(out, GraphFormat.ofName(target.getName()).orElseThrow(), options);
        }
        files.mkdirs(target.getParent());
        HadoopPaths.replace(files, draft, target);
        return findings;
    }
}
