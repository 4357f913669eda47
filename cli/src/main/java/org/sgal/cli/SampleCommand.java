package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.report.Page;
import org.sgal.cli.sample.EventCloud;
import org.sgal.cli.sample.Figure;
import org.sgal.lie.Event;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Gaussian;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "sample",
        description = {
            "Show how an uncertain frame spreads an event.",
            "Draws frames from a Gaussian on SGal(3) and applies each to the event, once for every sigma of time. By"
                    + " default the frame is uncertain along x and about z, and has no, little and much noise in time."
        },
        footer = {"%nExample:", "  sgal sample --plot events.png"})
final class SampleCommand implements Subcommand {
    private static final int MOST_SAMPLES = 1_000_000;
    private static final int MOST_PANELS = 12;
    private static final double LARGEST_NUMBER = 1e12;

    enum Side {
        RIGHT,
        LEFT
    }

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the x-y plane into a .png or an .html file.")
    private @Nullable Path plot;

    @Option(names = "--json", description = "Print one line of JSON for each panel, with its samples.")
    private boolean json;

    @Option(names = "--samples", paramLabel = "N", description = "Draws for each panel (default: 1000).")
    private int samples = 1000;

    @Option(names = "--seed", paramLabel = "S", description = "Seeds the draws (default: 1).")
    private long seed = 1;

    @Option(names = "--event", paramLabel = "X,Y,Z,T", description = "The event, in the frame (default: 5,0,0,0).")
    private String event = "5,0,0,0";

    @Option(names = "--position", paramLabel = "X,Y,Z", description = "The frame's mean position (default: 0,0,0).")
    private String position = "0,0,0";

    @Option(names = "--velocity", paramLabel = "X,Y,Z", description = "Its mean velocity (default: 2,0,0).")
    private String velocity = "2,0,0";

    @Option(names = "--rotation", paramLabel = "X,Y,Z", description = "Its mean rotation vector (default: 0,0,0).")
    private String rotation = "0,0,0";

    @Option(names = "--position-sigma", paramLabel = "X,Y,Z", description = "In metres (default: 0.08,0,0).")
    private String positionSigma = "0.08,0,0";

    @Option(names = "--velocity-sigma", paramLabel = "X,Y,Z", description = "In metres per second (default: 0,0,0).")
    private String velocitySigma = "0,0,0";

    @Option(names = "--rotation-sigma", paramLabel = "X,Y,Z", description = "In radians (default: 0,0,0.25).")
    private String rotationSigma = "0,0,0.25";

    @Option(
            names = "--time-sigma",
            paramLabel = "T,...",
            description = "In seconds; each gives a panel (default: 0,0.1,0.4).")
    private String timeSigmas = "0,0.1,0.4";

    @Option(names = "--side", paramLabel = "right|left", description = "Where the noise acts (default: right).")
    private Side side = Side.RIGHT;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        UsageException.requireWithin(2, MOST_SAMPLES, samples, "--samples");
        if (plot != null) {
            Figure.checkWritable(plot);
            new Outputs()
                    .writes(plot, Page.isNamed(plot) ? FileKind.PAGE : FileKind.PICTURE)
                    .check();
        }
        double[] at = numbers("--event", event, 4, 4);
        List<EventCloud> clouds = new ArrayList<>();
        for (double timeSigma : sigmas("--time-sigma", timeSigmas, 1, MOST_PANELS)) {
            // One seed for all panels, so that they differ by the noise in time alone.
            clouds.add(EventCloud.draw(
                    frame(timeSigma), timeSigma, Event.of(at[0], at[1], at[2], at[3]), samples, new Random(seed)));
        }
        for (EventCloud cloud : clouds) {
            print(cloud, terminal);
        }
        if (plot != null) {
            new Figure(clouds).write(plot);
        }
        return ExitCode.OK;
    }

    private SGal3Gaussian frame(double timeSigma) {
        SGal3 mean = SGal3.of(
                SO3.exp(vector("--rotation", rotation)),
                vector("--velocity", velocity),
                vector("--position", position),
                0);
        double[] sigmas = new double[SGal3.DIMENSION];
        System.arraycopy(sigmas("--position-sigma", positionSigma, 3, 3), 0, sigmas, SGal3.RHO, 3);
        System.arraycopy(sigmas("--velocity-sigma", velocitySigma, 3, 3), 0, sigmas, SGal3.NU, 3);
        System.arraycopy(sigmas("--rotation-sigma", rotationSigma, 3, 3), 0, sigmas, SGal3.PHI, 3);
        sigmas[SGal3.IOTA] = timeSigma;
        var covariance =
                CommonOps_DDRM.diag(Arrays.stream(sigmas).map(s -> s * s).toArray());
        return side == Side.RIGHT ? SGal3Gaussian.ofRight(mean, covariance) : SGal3Gaussian.ofLeft(mean, covariance);
    }

    private void print(EventCloud cloud, Terminal terminal) {
        double[] mean = cloud.mean();
        double[][] covariance = cloud.covariance();
        if (json) {
            terminal.println(new Json()
                    .put("time_sigma", cloud.timeSigma())
                    .put("mean", mean)
                    .put("covariance", covariance)
                    .put(
                            "events",
                            cloud.samples().stream()
                                    .map(EventCloud::coordinates)
                                    .toList())
                    .putFindings(List.of()));
            return;
        }
        var line = new StringBuilder("time sigma " + Text.fixed(cloud.timeSigma(), 3) + " s:");
        for (int i = 0; i < 4; i++) {
            line.append("  " + "xyzt".charAt(i) + " " + Text.fixed(mean[i], 3) + " +- "
                    + Text.fixed(Math.sqrt(covariance[i][i]), 3));
        }
        terminal.println(line.toString());
    }

    private static Vector3 vector(String flag, String text) {
        return Vector3.fromArray(numbers(flag, text, 3, 3), 0);
    }

    private static double[] sigmas(String flag, String text, int fewest, int most) {
        double[] sigmas = numbers(flag, text, fewest, most);
        if (Arrays.stream(sigmas).anyMatch(sigma -> sigma < 0)) {
            throw new UsageException(flag + " is '" + text + "', but a sigma cannot be negative");
        }
        return sigmas;
    }

    private static double[] numbers(String flag, String text, int fewest, int most) {
        double[] numbers;
        try {
            numbers = Arrays.stream(text.split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (NumberFormatException e) {
            numbers = new double[0];
        }
        if (numbers.length < fewest
                || numbers.length > most
                || !Arrays.stream(numbers).allMatch(number -> Math.abs(number) <= LARGEST_NUMBER)) {
            throw new UsageException(flag + " is '" + text + "' but must be " + (fewest == most ? "" : "up to ") + most
                    + " numbers, separated by commas and each within 1e12");
        }
        return numbers;
    }
}
