package org.sgal.cli.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Progress;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.solvers.Replay;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.Status;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.UpdateResult;

/** A graph file that has been fed to the smoother, frame by frame. */
public final class Replayed {
    /** A fault tends to recur at every step, so only the first few are listed. */
    private static final int MAX_STEP_FINDINGS = 10;

    private final GraphFile input;
    private final List<Key<?>> frames = new ArrayList<>();
    private final Values live;
    private final Values last;
    private final double[] stepSeconds;
    private final double seconds;
    private final double chi2;
    private final List<Unobservable> unobservable;
    private final List<Finding> findings;
    private final Map<String, Integer> unlisted = new TreeMap<>();
    private int stepFindings;
    private int leftOut;
    private boolean converged;

    /** Replays the file. A step that the smoother refuses is a {@link UsageException}. */
    public Replayed(GraphFile input, SmootherOptions options, Terminal terminal) {
        this.input = input;
        findings = new ArrayList<>(input.findings());
        live = input.values().copy();
        last = input.values().copy();
        Replay replay = Replay.of(input.graph(), input.values());
        Smoother smoother = Smoother.with(options);
        stepSeconds = new double[replay.steps()];
        try (Progress progress = terminal.progress("Replaying", replay.steps())) {
            for (int index = 0; index < replay.steps(); index++) {
                long start = System.nanoTime();
                step(replay.step(index, smoother), smoother);
                stepSeconds[index] = (System.nanoTime() - start) * 1e-9;
                progress.step("");
            }
        }
        long start = System.nanoTime();
        Values kept = smoother.values();
        seconds = Arrays.stream(stepSeconds).sum() + (System.nanoTime() - start) * 1e-9;
        kept.keys().forEach(key -> copy(key, kept, last));
        chi2 = chi2At(last);
        unobservable = smoother.unobservable();
        if (!unlisted.isEmpty()) {
            int count = stepFindings - MAX_STEP_FINDINGS;
            Finding more = Finding.of(CommandCode.MORE_FINDINGS, "the steps gave " + Text.count(count, "more warning"))
                    .with("count", count);
            for (var code : unlisted.entrySet()) more = more.with(code.getKey(), code.getValue());
            findings.add(more);
        }
        if (leftOut > 0) {
            findings.add(Finding.of(
                            CommandCode.FACTORS_OUTSIDE_WINDOW,
                            "the steps left out " + Text.count(leftOut, "factor")
                                    + " on states that had left the window, and the final chi2 counts them;"
                                    + " use a longer window, or none, to close those loops")
                    .with("count", leftOut));
        }
    }

    private void step(Replay.Step step, Smoother smoother) {
        frames.add(step.frame());
        UpdateResult result;
        try {
            result = smoother.update(step.factors(), step.values());
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(place() + Flags.message(refusal));
        }
        Values left = result.marginalized();
        left.keys().forEach(key -> copy(key, left, last));
        keepLive(step.frame(), smoother);
        leftOut += step.leftOut();
        converged = result.converged();
        for (Finding finding : result.findings()) {
            if (++stepFindings <= MAX_STEP_FINDINGS)
                findings.add(finding.between(place(), "").with("step", frames.size()));
            else unlisted.merge(finding.code().id(), 1, Integer::sum);
        }
    }

    private <T> void keepLive(Key<T> frame, Smoother smoother) {
        live.update(frame, smoother.contains(frame) ? smoother.estimate(frame) : last.get(frame));
    }

    private String place() {
        return "step " + frames.size() + ", at " + frames.get(frames.size() - 1) + ": ";
    }

    private static <T> void copy(Key<T> key, Values from, Values to) {
        to.update(key, from.get(key));
    }

    private double chi2At(Values values) {
        try {
            return input.graph().chi2(values);
        } catch (UndefinedResidualException undefined) {
            findings.add(Finding.of(
                    CommandCode.CHI2_UNDEFINED,
                    "a factor is not defined at the last estimates: " + undefined.getMessage()));
            return Double.NaN;
        }
    }

    public GraphFile input() {
        return input;
    }

    /** The frame of each step. */
    public List<Key<?>> frames() {
        return frames;
    }

    /** Each frame as it was when new. The other variables are as stored. */
    public Values live() {
        return live;
    }

    /** The last estimate of each variable. */
    public Values last() {
        return last;
    }

    public double[] stepSeconds() {
        return stepSeconds.clone();
    }

    /** The time that this fraction of the steps did not exceed. */
    public double stepQuantile(double fraction) {
        double[] sorted = stepSeconds();
        Arrays.sort(sorted);
        return sorted[Math.max(0, (int) Math.ceil(fraction * sorted.length) - 1)];
    }

    /** Of all steps and the last reading of all values. */
    public double seconds() {
        return seconds;
    }

    /** Of all the file's factors at {@link #last}. */
    public double chi2() {
        return chi2;
    }

    /** Among the variables that the smoother kept to the end. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    /** Those of reading and replaying, to which those of writing may be added. */
    public List<Finding> findings() {
        return findings;
    }

    /** How the last step ended. */
    public Status status() {
        return !Double.isFinite(chi2) ? Status.NOT_FINITE : converged ? Status.CONVERGED : Status.MAX_ITERATIONS;
    }

    public ExitCode code() {
        return status() == Status.CONVERGED ? ExitCode.OK : ExitCode.DOUBTFUL;
    }
}
