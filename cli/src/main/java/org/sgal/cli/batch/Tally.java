package org.sgal.cli.batch;

import java.util.List;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.solve.Outcome;

/** How many inputs of a batch ended in each way. */
public record Tally(long solved, long doubtful, long failed) {
    public static Tally of(List<Outcome> outcomes) {
        long solved = outcomes.stream().filter(o -> o.code() == ExitCode.OK).count();
        long failed = outcomes.stream().filter(o -> o.error() != null).count();
        return new Tally(solved, outcomes.size() - solved - failed, failed);
    }

    @Override
    public String toString() {
        return solved + " solved, " + doubtful + " doubtful, " + failed + " failed";
    }
}
