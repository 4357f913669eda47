package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times whole runs of {@code sgal calibrate}: beside another build, with ten times the log and five times the sensors. */
@Command(name = "benchmarks/run versus.CalibrationSpeed", mixinStandardHelpOptions = true)
public final class CalibrationSpeed implements Callable<Integer> {
    /** Five times the logs of a pair of an IMU and poses. */
    private static final List<String> TEN_LOGS = List.of(
            "imu.csv",
            "camera.tum",
            "imu2.csv",
            "poses.tum",
            "imu3.csv",
            "poses2.tum",
            "imu4.csv",
            "poses3.tum",
            "imu5.csv",
            "poses4.tum");

    private enum Part {
        PAIR,
        LENGTH,
        SENSORS
    }

    @Mixin
    private Workbench bench;

    @Option(names = "--against", paramLabel = "SGAL", description = "The launcher of another build, for the part PAIR.")
    private @Nullable Path other;

    @Parameters(paramLabel = "PART", description = "Some of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Part> parts = List.of(Part.values());

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new CalibrationSpeed())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        System.out.println("Second over first | Seconds | Ratio | CPU seconds | Ratio | Peak MB | Ratio");
        List<List<String>> pairs = List.of(
                List.of("imu.csv", "mocap.tum"), List.of("imu.csv", "camera.tum"), List.of("mocap.tum", "camera.tum"));
        if (parts.contains(Part.PAIR) && other != null) {
            for (List<String> pair : pairs) {
                List<String> ours = calibrate(120, pair), theirs = new ArrayList<>(ours);
                theirs.set(0, other.toString());
                compare("the other build, then this: " + pair, theirs, ours);
            }
        }
        if (parts.contains(Part.LENGTH)) {
            for (List<String> pair : List.of(pairs.get(0), pairs.get(2))) {
                compare("2 minutes, then 20: " + pair, calibrate(120, pair), calibrate(1200, pair));
            }
        }
        if (parts.contains(Part.SENSORS)) {
            compare(
                    "an IMU and poses, then five of each",
                    calibrate(120, TEN_LOGS.subList(0, 2)),
                    calibrate(120, TEN_LOGS));
        }
        return 0;
    }

    private List<String> calibrate(int seconds, List<String> files) throws IOException, InterruptedException {
        List<String> simulate = bench.sgal("simulate", "logs", "--seconds", "" + seconds);
        if (files.size() > 2)
            simulate = Workbench.joined(simulate, "--sensor", "imu,poses,imu,poses,imu,poses,imu,poses");
        Path logs = bench.made("logs" + seconds + (files.size() > 2 ? "-ten" : ""), Workbench.joined(simulate, "-o"));
        return Workbench.joined(
                bench.sgal("calibrate"),
                files.stream().map(file -> logs.resolve(file).toString()).toArray(String[]::new));
    }

    /** The two take turns, so that a slow spell of the machine hits both. */
    private void compare(String name, List<String> first, List<String> second)
            throws IOException, InterruptedException {
        List<Finished> firsts = new ArrayList<>(), seconds = new ArrayList<>();
        for (int round = 0; round < Math.max(1, bench.rounds); round++) {
            firsts.add(Finished.run(first, Map.of()));
            seconds.add(Finished.run(second, Map.of()));
        }
        System.out.println(String.join(
                " | ",
                name,
                cells(firsts, seconds, Finished::seconds),
                cells(firsts, seconds, Finished::cpuSeconds),
                cells(firsts, seconds, run -> run.peakBytes() / 1e6)));
    }

    private static String cells(List<Finished> firsts, List<Finished> seconds, ToDoubleFunction<Finished> figure) {
        Sample first = new Sample(), second = new Sample();
        firsts.forEach(run -> first.add(figure.applyAsDouble(run)));
        seconds.forEach(run -> second.add(figure.applyAsDouble(run)));
        return first.scaled(1, 1) + ", " + second.scaled(1, 1) + " | "
                + second.over(first).spread();
    }
}
