package org.sgal.spark;

import java.util.ArrayList;
import java.util.List;
import org.sgal.cli.GraphFlags;
import org.sgal.cli.console.Choice;
import org.sgal.cli.solve.SolveFlags;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job's flags. Those of solving and reading are the command line's own. */
@Command(
        name = "spark-submit sgal-spark.jar",
        description = "Solve graph files on a cluster, one after another within each task.",
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
final class Arguments {
    @Parameters(
            arity = "1..*",
            paramLabel = "GLOB",
            description = "Graph files or folders on any Hadoop file system, such as 'hdfs:///maps/*.pb'.")
    List<String> globs = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FOLDER",
            description = "Gets the solved graphs in graphs/ and the table summaries.parquet.")
    String output = "";

    @Option(names = "--partitions", paramLabel = "N", description = "Tasks (default: a file each, up to 8 per core).")
    int partitions;

    @Mixin
    SolveFlags solving = new SolveFlags();

    @Mixin
    GraphFlags reading = new GraphFlags();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    static Arguments parse(String... args) {
        var arguments = new Arguments();
        arguments.parser().parseArgs(args);
        return arguments;
    }

    CommandLine parser() {
        return Choice.register(new CommandLine(this)).setExpandAtFiles(false);
    }
}
