package org.sgal.cli.batch;

import java.util.ArrayList;
import java.util.List;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Failure;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.WordedFinding;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.SolvedText;

/** Prints the outcomes of a batch as they come, and sums them up. */
public final class BatchLog {
    private final Terminal terminal;
    private final boolean json;
    private final long start = System.nanoTime();
    private final List<Outcome> outcomes = new ArrayList<>();

    public BatchLog(Terminal terminal, boolean json) {
        this.terminal = terminal;
        this.json = json;
    }

    public void add(Outcome outcome) {
        if (json) {
            terminal.print(outcome.json() + "\n");
        } else {
            terminal.println(SolvedText.line(outcome));
        }
        for (WordedFinding finding : outcome.findings()) {
            terminal.note("warning: " + (finding.subject().equals(outcome.input()) ? "" : outcome.input() + ": ")
                    + finding.message());
        }
        if (outcome.error() != null) {
            terminal.error(new Failure(outcome.code(), outcome.error()));
        }
        outcomes.add(outcome.withoutJson());
    }

    /** Sums up, given how many of the outcomes came from an earlier run. */
    public void finish(int resumed) {
        if (resumed > 0) {
            terminal.note("Skipped " + Text.count(resumed, "graph") + " that an earlier run had finished.");
        }
        if (!json) {
            terminal.println(Tally.of(outcomes) + " in " + Text.fixed((System.nanoTime() - start) / 1e9, 1) + " s");
        }
    }

    public List<Outcome> outcomes() {
        return outcomes;
    }

    public ExitCode worstCode() {
        return outcomes.stream().map(Outcome::code).reduce(ExitCode.OK, ExitCode::worst);
    }
}
