package org.sgal.cli.solve;

import java.util.Map;
import java.util.StringJoiner;
import org.ejml.data.DMatrixRMaj;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Listing;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.graph.Key;
import org.sgal.lie.SGal3;
import org.sgal.solvers.Diagnosis;
import org.sgal.solvers.Summary;

/** The result of one solve for a person to read. */
public final class SolvedText {
    private static final String[] COMPONENTS = {"x", "y", "z", "vx", "vy", "vz", "rx", "ry", "rz", "t"};

    private SolvedText() {}

    public static Listing print(Solved solved, Outcome outcome, Terminal terminal) {
        Summary summary = solved.summary();
        Diagnosis diagnosis = summary.diagnosis();
        var listing = new Listing(
                        terminal, outcome.input() + ": " + outcome.status().replace('_', ' '))
                .line(
                        "size",
                        size(solved.values().size(), solved.input().graph().size()))
                .line(
                        "chi2",
                        change(summary.initialChi2(), summary.finalChi2()) + ", for " + diagnosis.degreesOfFreedom()
                                + " degrees of freedom")
                .lines(
                        "noise",
                        DiagnosisOutput.overstatedNoise(summary).stream().toList(),
                        Flags::message)
                .line("effort", effort(summary.iterations(), summary.seconds()))
                .lines("parts", diagnosis.parts(), DiagnosisOutput::words)
                .lines("unobservable", diagnosis.unobservable(), DiagnosisOutput::words);
        if (!diagnosis.worstFactors().isEmpty()) {
            listing.line(
                    "worst fit", DiagnosisOutput.words(diagnosis.worstFactors().get(0)));
        }
        if (solved.rejectsOutliers()) {
            listing.line("rejected", Text.count(summary.outliers().size(), "factor"))
                    .lines("", summary.outliers(), DiagnosisOutput::words);
        }
        return listing.lines("clock offset", solved.clockOffsets().entrySet(), SolvedText::clockOffset)
                .lines("sigmas", solved.covariances().entrySet(), marginal -> sigmas(solved, marginal));
    }

    /** One input of a batch. */
    public static String line(Outcome outcome) {
        String line = outcome.input() + ": " + outcome.status().replace('_', ' ');
        Outcome.Figures figures = outcome.figures();
        return figures == null
                ? line
                : line + ", chi2 " + change(figures.initialChi2(), figures.finalChi2()) + ", "
                        + effort(figures.iterations(), figures.seconds());
    }

    public static String clockOffset(Map.Entry<Key<?>, Double> clock) {
        return clock.getKey() + " = " + Text.fixed(clock.getValue(), 6) + " s";
    }

    public static String size(int variables, int factors) {
        return Text.count(variables, "variable") + ", " + Text.count(factors, "factor");
    }

    private static String change(double before, double after) {
        return Text.significant(before, 7) + " -> " + Text.significant(after, 7);
    }

    private static String effort(int iterations, double seconds) {
        return Text.count(iterations, "iteration") + " in " + Text.fixed(seconds, 3) + " s";
    }

    private static String sigmas(Solved solved, Map.Entry<Key<?>, DMatrixRMaj> marginal) {
        boolean frame = solved.values().get(marginal.getKey()) instanceof SGal3;
        int[] free = solved.values().components(marginal.getKey()).indices();
        var text = new StringJoiner(", ", marginal.getKey() + ": ", "");
        for (int i = 0; i < marginal.getValue().numRows; i++) {
            String sigma = Text.significant(Math.sqrt(marginal.getValue().get(i, i)), 3);
            text.add(frame ? COMPONENTS[free[i]] + " " + sigma : sigma);
        }
        return text.toString();
    }
}
