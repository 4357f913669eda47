package org.sgal.spark;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.sgal.cli.batch.OutputNames;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Losses;
import org.sgal.cli.output.Outputs;
import org.sgal.graph.Finding;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.GraphOptions;
import picocli.CommandLine.ParameterException;

/** The driver: lists the files, hands them to tasks and stores their summaries. */
public final class SparkBatch {
    private static final int TASKS_PER_CORE = 8;

    private final SparkSession spark;
    private final Configuration hadoop;
    private final Terminal terminal;

    private SparkBatch(SparkSession spark, Terminal terminal) {
        this.spark = spark;
        this.terminal = terminal;
        hadoop = spark.sparkContext().hadoopConfiguration();
    }

    public static void main(String[] args) throws IOException {
        Terminal terminal = Terminal.ofProcess();
        try {
            Arguments arguments = Arguments.parse(args);
            if (arguments.help) {
                terminal.print(arguments.parser().getUsageMessage());
                return;
            }
            arguments.solving.validate();
            UsageException.requireWithin(0, Integer.MAX_VALUE, arguments.partitions, "--partitions");
            try (SparkSession spark = SparkSession.builder().appName("sgal").getOrCreate()) {
                new SparkBatch(spark, terminal).run(arguments, args);
            }
        } catch (ParameterException | UsageException e) {
            terminal.error(String.valueOf(e.getMessage()));
            System.exit(ExitCode.BAD_INPUT.value());
        }
    }

    private void run(Arguments arguments, String[] args) throws IOException {
        Path output = HadoopPaths.parse(arguments.output, hadoop);
        FileSystem store = HadoopPaths.fileSystem(output, hadoop);
        List<SolveTask.Files> files = plan(inputs(arguments.globs, output), new Path(output, "graphs"));
        checkOutputs(files, arguments.reading.options());
        var context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        int tasks = arguments.partitions > 0 ? arguments.partitions : TASKS_PER_CORE * context.defaultParallelism();
        int threads = (int) Math.max(1, context.getConf().getDouble("spark.task.cpus", 1));
        Path drafts = new Path(output, "_drafts-" + UUID.randomUUID());
        Path table = new Path(output, "summaries.parquet");
        if (!store.mkdirs(drafts)) {
            throw new UsageException(output + ": cannot be written; choose a folder that you may write to");
        }
        Map<String, Long> counts;
        try {
            // The rows are kept for counting, since Spark would read the table's path as a glob.
            var rows = context.parallelize(files, Math.min(tasks, files.size()))
                    .map(new SolveTask(args, new SerializableConfiguration(hadoop), drafts.toUri(), threads))
                    .persist(StorageLevel.DISK_ONLY());
            Path draftTable = new Path(drafts, table.getName());
            spark.createDataFrame(rows, SummaryTable.SCHEMA).write().parquet(draftTable.toString());
            int status = SummaryTable.SCHEMA.fieldIndex("status");
            counts = new TreeMap<>(rows.map(row -> row.getString(status)).countByValue());
            HadoopPaths.replace(store, draftTable, table);
        } finally {
            store.delete(drafts, true);
        }
        counts.forEach((status, count) -> terminal.println(status + ": " + Text.count(count, "graph")));
        terminal.println("The summaries are in " + table);
    }

    /** Files on this machine get the command line's own check. Others are compared by their paths. */
    private void checkOutputs(List<SolveTask.Files> planned, GraphOptions options) {
        Set<URI> inputs = planned.stream().map(SolveTask.Files::input).collect(Collectors.toSet());
        var local = new Outputs();
        for (SolveTask.Files files : planned) {
            Path input = new Path(files.input()), output = new Path(files.output());
            Outputs.Rewrite inPlace = () -> {
                try (InputStream in = HadoopPaths.fileSystem(input, hadoop).open(input)) {
                    return Losses.ofGraph(GraphFile.read(in, input.toString(), options), output.getName(), options);
                }
            };
            if (isLocal(files.input()) && isLocal(files.output())) {
                local.converts(localPath(files.input()), localPath(files.output()), FileKind.GRAPH, inPlace);
            } else if (output.equals(input)) {
                Outputs.requireLossless(output.toString(), inPlace);
            } else if (inputs.contains(files.output())) {
                throw new UsageException("the result of " + input + " would replace the input " + output
                        + "; give -o a folder that holds no input");
            }
        }
        local.check();
    }

    private static boolean isLocal(URI file) {
        return "file".equals(file.getScheme());
    }

    private static java.nio.file.Path localPath(URI file) {
        return java.nio.file.Path.of(file.getPath());
    }

    private SortedSet<Path> inputs(List<String> globs, Path output) throws IOException {
        SortedSet<Path> inputs = new TreeSet<>();
        for (String glob : globs) {
            Path pattern = HadoopPaths.parse(glob, hadoop);
            FileSystem files = HadoopPaths.fileSystem(pattern, hadoop);
            List<Path> found = new ArrayList<>();
            List<Path> others = new ArrayList<>();
            for (FileStatus match : HadoopPaths.glob(files, pattern)) {
                if (match.isDirectory()) {
                    search(files, match.getPath(), output, found, others);
                } else if (!isHidden(match.getPath())) {
                    found.add(match.getPath());
                }
            }
            if (found.isEmpty()) {
                throw new UsageException(glob + ": matches no graph file; check the path and its file system");
            }
            if (!others.isEmpty()) {
                terminal.warn(Finding.of(
                        CommandCode.FILES_SKIPPED,
                        glob + ": passed over " + Text.count(others.size(), "file")
                                + " without a graph's extension, such as " + others.get(0)));
            }
            inputs.addAll(found);
        }
        return inputs;
    }

    private static void search(FileSystem files, Path folder, Path output, List<Path> graphs, List<Path> others)
            throws IOException {
        if (folder.equals(output)) {
            return;
        }
        for (FileStatus entry : files.listStatus(folder, path -> !isHidden(path))) {
            if (entry.isDirectory()) {
                search(files, entry.getPath(), output, graphs, others);
            } else {
                (GraphFormat.ofName(entry.getPath().getName()).isPresent() ? graphs : others).add(entry.getPath());
            }
        }
    }

    private static boolean isHidden(Path path) {
        return path.getName().startsWith(".");
    }

    private static List<SolveTask.Files> plan(SortedSet<Path> inputs, Path folder) {
        // The scheme and the host become folders, in case the inputs lie on several file systems.
        List<String> names = OutputNames.belowSharedFolder(inputs.stream()
                .map(Path::toUri)
                .map(uri -> uri.getScheme() + (uri.getHost() == null ? "" : "/" + uri.getHost()) + uri.getPath())
                .toList());
        List<SolveTask.Files> files = new ArrayList<>();
        for (Path input : inputs) {
            // As a suffix, a name may hold a colon without being taken for a scheme.
            Path output = folder.suffix("/" + names.get(files.size()));
            files.add(new SolveTask.Files(input.toUri(), output.toUri()));
        }
        return files;
    }
}
