package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Times whole runs of {@code sgal calibrate} on an IMU and motion capture, for two minutes of logs and for twenty. */
@Command(name = "benchmarks/run versus.CalibrationSpeed", mixinStandardHelpOptions = true)
public final class CalibrationSpeed implements Callable<Integer> {
    @Mixin
    private Workbench bench;

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new CalibrationSpeed()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Finished brief = median(120), lasting = median(1200);
        System.out.printf(
                Locale.ROOT,
                "ten times the log takes %.1f times the seconds and %.1f times the memory%n",
                lasting.seconds() / brief.seconds(),
                lasting.peakBytes() / brief.peakBytes());
        return 0;
    }

    private Finished median(int seconds) throws IOException, InterruptedException {
        Path logs = bench.made("logs" + seconds, bench.sgal("simulate", "logs", "--seconds", "" + seconds, "-o"));
        List<String> command = bench.sgal(
                "calibrate",
                logs.resolve("imu.csv").toString(),
                logs.resolve("mocap.tum").toString());
        List<Finished> runs = new ArrayList<>();
        for (int round = 0; round < Math.max(1, bench.rounds); round++) {
            runs.add(Finished.run(command, Map.of()));
        }
        runs.sort(Comparator.comparingDouble(Finished::seconds));
        Finished run = runs.get(runs.size() / 2);
        System.out.printf(
                Locale.ROOT,
                "%d s of logs: %.2f s (%.2f to %.2f), %.1f %% of their duration, %.0f MB at the peak%n",
                seconds,
                run.seconds(),
                runs.get(0).seconds(),
                runs.get(runs.size() - 1).seconds(),
                100 * run.seconds() / seconds,
                run.peakBytes() / 1e6);
        return run;
    }
}
