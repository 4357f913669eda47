package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.simulate.GraphScenario;
import org.sgal.cli.simulate.LogScenario;
import org.sgal.cli.simulate.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Make a graph or sensor logs with known truth.",
        footer = {
            "%nScenarios:",
            "  two-clocks  a small graph of two moving bodies whose clocks disagree by 0.25 s",
            "  sphere      an SGal(3) graph that spirals up a sphere, with a loop closure for each frame",
            "  corridor    a long SGal(3) graph with few loop closures",
            "  logs        a folder with mocap.tum, camera.tum, imu.csv and truth.json, for calibrate",
            "              or, if the output ends in .mcap, one recording of the three",
            "%nExamples:",
            "  sgal simulate sphere --variables 10000 -o sphere.pb --truth truth.pb",
            "  sgal simulate logs -o rig",
            "  sgal simulate logs -o rig --sensor gps,odometry --clock-drift 5e-5"
        })
final class SimulateCommand implements Subcommand {
    @Parameters(paramLabel = "SCENARIO", description = "two-clocks, sphere, corridor or logs.")
    private Scenario scenario;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUTPUT",
            description = "The graph's file, whose extension picks the format, or the folder or .mcap file for logs.")
    private Path output;

    @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same data (default: 1).")
    private long seed = 1;

    @Option(names = "--noise", paramLabel = "FACTOR", description = "Multiplies all noise levels (default: 1).")
    private double noise = 1;

    @Option(
            names = "--rotation-noise",
            paramLabel = "RADIANS",
            description = "The standard deviation of every measured rotation.")
    private @Nullable Double rotationNoise;

    @Mixin
    private GraphScenario graph;

    @Mixin
    private LogScenario logs;

    @Option(names = "--json", description = "Print what was made as one line of JSON.")
    private boolean json;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        boolean makesLogs = scenario == Scenario.LOGS;
        if (makesLogs ? graph.isSet() : logs.isSet()) {
            throw new UsageException((makesLogs ? GraphScenario.FLAGS : LogScenario.FLAGS)
                    + " do not apply to the scenario " + Text.spelling(scenario) + "; leave them out");
        }
        var settings = new Scenario.Settings(scenario, output, seed, noise, rotationNoise, json);
        if (makesLogs) {
            logs.write(settings, terminal);
        } else {
            graph.write(settings, terminal);
        }
        return ExitCode.OK;
    }
}
