package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/performance.md. */
@Command(
        name = "benchmarks/run",
        description = {
            "Runs sgal and Ceres in turn and prints Markdown tables. A ratio is the median over the rounds, with its range.",
            "'benchmarks/run jmh' runs the JMH benchmarks instead."
        })
public final class SideBySide implements Callable<Integer> {
    private enum Row {
        WARM,
        SPHERE,
        CORRIDOR,
        THREADS,
        COLD,
        BATCH,
        SCALING,
        MILLION,
        MARGINALS,
        BUNDLE
    }

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Mixin
    Workbench bench = new Workbench();

    @Parameters(paramLabel = "ROW", description = "What to measure: ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Row> rows = new ArrayList<>();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new SideBySide())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        if (bench.rounds < 1) {
            System.err.println("error: --rounds must be at least 1");
            return 2;
        }
        try {
            measure(rows.isEmpty() ? EnumSet.allOf(Row.class) : EnumSet.copyOf(rows));
            return 0;
        } catch (IOException e) {
            System.err.println("error: " + e.getMessage());
            return 2;
        }
    }

    private void measure(Set<Row> chosen) throws IOException, InterruptedException {
        WarmRows warm = new WarmRows(bench);
        ProcessRows whole = new ProcessRows(bench);
        boolean headed = false;
        for (Row row : chosen) {
            if (row != Row.WARM && !headed) {
                header("Measure", "Medians", "Result");
                headed = true;
            }
            switch (row) {
                case WARM -> new WarmTable(bench).print();
                case SPHERE -> whole.againstCeres("sgal-sphere10000");
                case CORRIDOR -> whole.againstCeres("sgal-corridor100000");
                case THREADS -> warm.threads();
                case COLD -> whole.coldStart();
                case BATCH -> whole.firstSeconds();
                case SCALING -> warm.scaling();
                case MILLION -> whole.million();
                case MARGINALS -> warm.marginals();
                case BUNDLE -> new BundleRows(bench).againstCeres();
            }
        }
    }

    public static void header(String... cells) {
        System.out.println();
        row(cells);
        System.out.println("|" + String.join("|", cells).replaceAll("[^|]+", "---") + "|");
    }

    public static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
