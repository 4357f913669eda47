package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Listing;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.solve.DiagnosisOutput;
import org.sgal.cli.solve.Outcome;
import org.sgal.cli.solve.SolvedText;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.io.GraphFile;
import org.sgal.solvers.Diagnosis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = {
            "Tell what a graph can and cannot determine.",
            "Gives its size, connected parts, anchors, unobservable directions and worst factors, at the stored values."
        })
final class CheckCommand implements Subcommand {
    @Parameters(paramLabel = "INPUT", description = "A graph file in any format that solve reads.")
    private Path input;

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Mixin
    private GraphFlags reading = new GraphFlags();

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        try {
            return check(GraphFile.read(input, reading.options()), terminal);
        } catch (IOException | RuntimeException | Error e) {
            return Outcome.failed(input.toString(), e).printFailure(terminal, json);
        }
    }

    private ExitCode check(GraphFile file, Terminal terminal) {
        Diagnosis diagnosis = Diagnosis.of(file.graph(), file.values());
        List<Finding> findings = new ArrayList<>(file.findings());
        findings.addAll(diagnosis.findings());
        boolean finite = Double.isFinite(diagnosis.chi2());
        if (!finite) findings.add(whyNotFinite(file));
        terminal.warn(findings);
        if (json) {
            Json line = new Json()
                    .put("input", input)
                    .put("status", finite ? "checked" : "not_finite")
                    .put("variables", file.values().size())
                    .put("factors", file.graph().size())
                    .put("chi2", diagnosis.chi2())
                    .putFindings(findings);
            terminal.println(DiagnosisOutput.addTo(line, diagnosis));
        } else {
            print(file, diagnosis, terminal);
        }
        return finite ? ExitCode.OK : ExitCode.DOUBTFUL;
    }

    private static Finding whyNotFinite(GraphFile file) {
        List<Factor> factors = file.graph().factors();
        for (int i = 0; i < factors.size(); i++) {
            try {
                factors.get(i).error(file.values());
            } catch (UndefinedResidualException e) {
                return Finding.of(
                                CommandCode.CHI2_UNDEFINED,
                                "factor " + i + ", " + factors.get(i) + ", is not defined at the stored values: "
                                        + e.getMessage() + "; give its variables other values")
                        .about(factors.get(i))
                        .with("factor", i);
            }
        }
        return Finding.of(CommandCode.CHI2_UNDEFINED, "chi2 is not finite at the stored values; check the worst fits");
    }

    private void print(GraphFile file, Diagnosis diagnosis, Terminal terminal) {
        Map<String, Integer> kinds = new TreeMap<>();
        for (Factor factor : file.graph().factors()) {
            kinds.merge(factor.residual().getClass().getSimpleName(), 1, Integer::sum);
        }
        var listing = new Listing(terminal, input.toString())
                .line("size", SolvedText.size(file.values().size(), file.graph().size()))
                .lines("factors", kinds.entrySet(), kind -> kind.getValue() + " " + kind.getKey())
                .line(
                        "chi2",
                        Text.significant(diagnosis.chi2(), 7) + " at the stored values, for "
                                + diagnosis.degreesOfFreedom() + " degrees of freedom")
                .lines("parts", diagnosis.parts(), DiagnosisOutput::words);
        if (diagnosis.unobservable().isEmpty()) {
            listing.line("unobservable", Double.isFinite(diagnosis.chi2()) ? "nothing" : "not known");
        }
        listing.lines("unobservable", diagnosis.unobservable(), DiagnosisOutput::words)
                .lines("worst fits", diagnosis.worstFactors(), DiagnosisOutput::words);
    }
}
