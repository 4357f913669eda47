package org.sgal.cli.report;

import java.util.List;
import java.util.stream.Stream;
import org.sgal.cli.console.Text;
import org.sgal.cli.solve.DiagnosisOutput;
import org.sgal.cli.solve.Solved;
import org.sgal.solvers.FactorFit;
import org.sgal.solvers.Iteration;
import org.sgal.solvers.Summary;

/** The page of one solve. */
public final class SolveReport {
    private static final int MOST_ROWS = 100;

    private SolveReport() {}

    public static Page of(String input, Solved solved) {
        Summary summary = solved.summary();
        Page page = new Page(input)
                .verdict(
                        solved.code(),
                        solved.isAmbiguous()
                                ? "ambiguous: the data support another map about as well"
                                : Text.words(summary.status()) + ": " + summary.message())
                .facts(
                        "Variables", Integer.toString(solved.values().size()),
                        "Factors", Integer.toString(solved.input().graph().size()),
                        "Initial chi2", Text.significant(summary.initialChi2(), 7),
                        "Final chi2", Text.significant(summary.finalChi2(), 7),
                        "Degrees of freedom", Long.toString(summary.diagnosis().degreesOfFreedom()),
                        "Rejected", Integer.toString(summary.outliers().size()),
                        "Iterations", Integer.toString(summary.iterations()),
                        "Seconds", Text.fixed(summary.seconds(), 3))
                .findings(Stream.concat(solved.findings().stream(), DiagnosisOutput.overstatedNoise(summary).stream())
                        .toList());
        var map = new GraphMap(solved);
        if (!map.isEmpty()) {
            page.charts(List.of(map.before(1), map.after(1)));
        }
        if (map.hasHeight()) {
            page.charts(List.of(map.before(2), map.after(2)));
        }
        var clocks = new Table("Clock offsets", "Variable", "Seconds");
        solved.clockOffsets().entrySet().stream()
                .limit(MOST_ROWS)
                .forEach(clock -> clocks.row(clock.getKey(), Text.fixed(clock.getValue(), 6)));
        var unobservable = summary.diagnosis().unobservable();
        var directions = new Table(title("Unobservable directions", unobservable.size()), "Direction");
        unobservable.stream().limit(MOST_ROWS).forEach(free -> directions.row(DiagnosisOutput.words(free)));
        return page.charts(List.of(convergence(summary)))
                .table(clocks)
                .table(directions)
                .table(factors("Worst factors", summary.diagnosis().worstFactors()))
                .table(factors("Rejected factors", summary.outliers()));
    }

    private static Chart convergence(Summary summary) {
        Points points = Points.fromZero().add(0, onLogAxis(summary.initialChi2()));
        for (Iteration iteration : summary.history()) {
            points.add(iteration.number(), onLogAxis(iteration.chi2()));
        }
        if (summary.history().isEmpty()) {
            // The start that was found from the measurements may already be the optimum.
            points.add(0, onLogAxis(summary.finalChi2()));
        }
        return new Chart("chi2 per iteration", "iteration", "chi2")
                .logarithmic()
                .add("chi2", Chart.Style.MARKED, points)
                .note("Iteration 0 is the stored values.");
    }

    private static double onLogAxis(double chi2) {
        return Math.max(chi2, 1e-30);
    }

    private static Table factors(String title, List<FactorFit> fits) {
        var table = new Table(title(title, fits.size()), "Index", "Factor", "chi2");
        fits.stream()
                .limit(MOST_ROWS)
                .forEach(fit -> table.row(fit.index(), fit.factor(), Text.significant(fit.chi2(), 4)));
        return table;
    }

    private static String title(String title, int rows) {
        return rows > MOST_ROWS ? title + " (the first " + MOST_ROWS + " of " + rows + "; --json lists all)" : title;
    }
}
