package org.sgal.cli.solve;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.WordedFinding;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.StoredSummary;
import org.sgal.lie.SGal3;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.Marginals;
import org.sgal.solvers.Solution;
import org.sgal.solvers.Status;
import org.sgal.solvers.Summary;

/** A graph file with its solution. */
public final class Solved {
    private final GraphFile input;
    private final SolveFlags flags;
    private final Solution solution;
    private final Map<Key<?>, DMatrixRMaj> covariances = new LinkedHashMap<>();
    private final List<Finding> findings = new ArrayList<>();

    /** Solves the file as the flags say. */
    public Solved(GraphFile input, SolveFlags flags, int threads, IterationListener listener) {
        this.input = input;
        this.flags = flags;
        List<Key<?>> uncertain = flags.marginalKeys(input.values());
        solution = flags.solver(threads, listener).solve(flags.withLoss(input.graph()), input.values());
        findings.addAll(input.findings());
        findings.addAll(solution.summary().findings());
        if (!uncertain.isEmpty() && solution.summary().status() != Status.NOT_FINITE) {
            Marginals marginals = Marginals.of(solution.graph(), solution.values(), threads);
            findings.addAll(marginals.findings());
            for (Key<?> key : uncertain) {
                covariances.put(key, marginals.covariance(key));
            }
        }
    }

    public GraphFile input() {
        return input;
    }

    public Values values() {
        return solution.values();
    }

    public Summary summary() {
        return solution.summary();
    }

    /** The covariances that were asked for, over each variable's free components. */
    public Map<Key<?>, DMatrixRMaj> covariances() {
        return covariances;
    }

    /** Those of reading, solving and writing. */
    public List<Finding> findings() {
        return findings;
    }

    public void addFindings(List<Finding> more) {
        findings.addAll(more);
    }

    /** The input with the new values and a summary. It keeps its own losses and any rejected factor. */
    public GraphFile output() {
        Summary summary = summary();
        var stored = new StoredSummary(
                status(),
                summary.initialChi2(),
                summary.finalChi2(),
                summary.iterations(),
                Flags.messages(summary.findings()));
        return input.withValues(values()).withSummary(stored);
    }

    public ExitCode code() {
        boolean finished = summary().converged() || summary().status() == Status.EVALUATED;
        return finished && !isAmbiguous() ? ExitCode.OK : ExitCode.DOUBTFUL;
    }

    /** The seconds of each variable that is a clock offset, alone or as part of extrinsics. */
    public Map<Key<?>, Double> clockOffsets() {
        return clockOffsets(values());
    }

    /** The seconds of each clock offset among these values. */
    public static Map<Key<?>, Double> clockOffsets(Values values) {
        Map<Key<?>, Double> offsets = new LinkedHashMap<>();
        for (Key<?> key : values.keys()) {
            Role role = values.role(key);
            if ((role == Role.CLOCK
                            || (role == Role.EXTRINSICS
                                    && values.components(key).contains(SGal3.IOTA)))
                    && values.get(key) instanceof SGal3 frame) {
                offsets.put(key, frame.time());
            }
        }
        return offsets;
    }

    public Outcome outcome(String name) {
        Summary summary = summary();
        var figures = new Outcome.Figures(
                values().size(),
                input.graph().size(),
                summary.initialChi2(),
                summary.finalChi2(),
                summary.iterations(),
                summary.seconds());
        Json json = new Json()
                .put("input", name)
                .put("status", status())
                .put("variables", figures.variables())
                .put("factors", figures.factors())
                .put("initial_chi2", figures.initialChi2())
                .put("final_chi2", figures.finalChi2())
                .put("iterations", figures.iterations())
                .put("solve_seconds", figures.seconds())
                .putFindings(findings);
        DiagnosisOutput.addTo(json, summary.diagnosis()).put("clock_offsets", byKey(clockOffsets()));
        if (flags.rejectsOutliers()) {
            json.put("outliers", DiagnosisOutput.json(summary.outliers()));
        }
        if (flags.wantsMarginals()) {
            json.put("marginals", byKey(covariances));
        }
        return new Outcome(name, code(), status(), figures, WordedFinding.of(findings), null, json.toString());
    }

    /** Whether the solve converged, but to one of two maps that the data do not decide between. */
    public boolean isAmbiguous() {
        return summary().converged() && summary().ambiguous();
    }

    boolean rejectsOutliers() {
        return flags.rejectsOutliers();
    }

    private String status() {
        return isAmbiguous() ? "ambiguous" : Text.jsonName(summary().status());
    }

    private static Json byKey(Map<Key<?>, ?> members) {
        var json = new Json();
        for (var member : members.entrySet()) {
            json.put(member.getKey().toString(), member.getValue());
        }
        return json;
    }
}
