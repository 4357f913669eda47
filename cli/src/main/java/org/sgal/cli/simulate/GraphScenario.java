package org.sgal.cli.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;
import org.sgal.simulation.GraphSimulator;
import org.sgal.simulation.SimulatedGraph;
import picocli.CommandLine.Option;

/** The scenarios that write a graph. */
public final class GraphScenario {
    public static final String FLAGS = "--variables and --truth";

    @Option(
            names = "--variables",
            paramLabel = "N",
            description = "The size of a graph (default: 101 for two-clocks, else 2500).")
    private @Nullable Integer variables;

    @Option(names = "--truth", paramLabel = "FILE", description = "Also write the graph with its true values.")
    private @Nullable Path truth;

    public boolean isSet() {
        return variables != null || truth != null;
    }

    public void write(Scenario.Settings settings, Terminal terminal) throws IOException {
        Path output = settings.output();
        GraphFile.checkWritable(output);
        if (truth != null) {
            GraphFile.checkWritable(truth);
        }
        new Outputs()
                .writes(output, FileKind.GRAPH)
                .writes(truth, FileKind.GRAPH)
                .check();
        SimulatedGraph made = Scenario.checked(() -> simulate(settings));
        List<Finding> findings =
                new ArrayList<>(GraphFile.of(made.graph(), made.guess()).save(output));
        if (truth != null)
            findings.addAll(GraphFile.of(made.graph(), made.truth()).save(truth));
        terminal.warn(findings);
        Json json = new Json()
                .put("output", output)
                .put("variables", made.guess().size())
                .put("factors", made.graph().size());
        String text = "Wrote " + output + ": " + Text.count(made.guess().size(), "variable") + ", "
                + Text.count(made.graph().size(), "factor") + ".";
        if (settings.scenario() == Scenario.TWO_CLOCKS) {
            double offset =
                    made.truth().get(Key.of(Key.parseId("c0"), SGal3.GROUP)).time();
            json.put("time_offset", offset);
            text += " The true clock offset c0 is " + offset + " s.";
        }
        if (settings.json()) terminal.println(json.putFindings(findings));
        else terminal.println(text);
    }

    private SimulatedGraph simulate(Scenario.Settings settings) {
        GraphSimulator simulator = GraphSimulator.ofSeed(settings.seed()).withNoiseFactor(settings.noise());
        if (settings.rotationNoise() != null) {
            simulator = simulator.withRotationNoise(settings.rotationNoise());
        }
        return switch (settings.scenario()) {
            case SPHERE -> simulator.sphere(Objects.requireNonNullElse(variables, 2500));
            case CORRIDOR -> simulator.corridor(Objects.requireNonNullElse(variables, 2500));
            default -> simulator.twoClocks(Objects.requireNonNullElse(variables, 101));
        };
    }
}
