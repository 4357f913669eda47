package org.sgal.cli.report;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.sgal.cli.batch.Tally;
import org.sgal.cli.console.Text;
import org.sgal.cli.solve.Outcome;

/** The page of a batch: every input, the worst first. */
public final class BatchReport {
    private BatchReport() {}

    public static Page of(List<Outcome> outcomes) {
        var table = new Table(
                "Inputs, failures first",
                "Input",
                "Status",
                "Variables",
                "Factors",
                "Initial chi2",
                "Final chi2",
                "Iterations",
                "Seconds",
                "Error or warnings");
        outcomes.stream()
                .sorted(Comparator.comparing(Outcome::code).reversed())
                .forEachOrdered(outcome -> table.markedRow(outcome.code(), cells(outcome)));
        Tally tally = Tally.of(outcomes);
        return new Page("Batch of " + Text.count(outcomes.size(), "graph"))
                .facts(
                        "Solved", Long.toString(tally.solved()),
                        "Doubtful", Long.toString(tally.doubtful()),
                        "Failed", Long.toString(tally.failed()))
                .table(table);
    }

    private static Object[] cells(Outcome outcome) {
        String remarks = Objects.requireNonNullElse(outcome.error(), String.join("\n", outcome.warnings()));
        Outcome.Figures figures = outcome.figures();
        if (figures == null) {
            return new Object[] {outcome.input(), outcome.status(), "", "", "", "", "", "", remarks};
        }
        return new Object[] {
            outcome.input(),
            outcome.status(),
            figures.variables(),
            figures.factors(),
            Text.significant(figures.initialChi2(), 6),
            Text.significant(figures.finalChi2(), 6),
            figures.iterations(),
            Text.fixed(figures.seconds(), 3),
            remarks
        };
    }
}
