package org.sgal.benchmarks.versus;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A process that ran to its end: its wall and CPU time, its peak resident memory (0 without /proc) and its output. */
record Finished(double seconds, double cpuSeconds, double peakBytes, String output) {
    private static final int POLL_MILLIS = 20;

    static Finished run(List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        return within(Double.POSITIVE_INFINITY, command, environment).orElseThrow();
    }

    /** Empty if the process had to be stopped at the limit. */
    static Optional<Finished> within(double limit, List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        Path output = Files.createTempFile("sgal-benchmark", ".out");
        Path errors = Files.createTempFile("sgal-benchmark", ".err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(output.toFile()).redirectError(errors.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
        builder.environment().putAll(environment);
        try {
            long start = System.nanoTime();
            Process process = builder.start();
            double peak = 0, cpu = 0;
            while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, highWaterMark(process));
                cpu = process.info()
                        .totalCpuDuration()
                        .map(time -> time.toNanos() * 1e-9)
                        .orElse(cpu);
                if ((System.nanoTime() - start) * 1e-9 > limit) {
                    process.destroyForcibly().waitFor();
                    return Optional.empty();
                }
            }
            double seconds = (System.nanoTime() - start) * 1e-9;
            if (process.exitValue() != 0) {
                throw new IOException(String.join(" ", command) + " exited with " + process.exitValue() + ": "
                        + Files.readString(errors) + Files.readString(output));
            }
            return Optional.of(new Finished(seconds, cpu, peak, Files.readString(output)));
        } finally {
            Files.delete(output);
            Files.delete(errors);
        }
    }

    JsonObject json() {
        return JsonParser.parseString(output).getAsJsonObject();
    }

    double number(String key) {
        return json().get(key).getAsDouble();
    }

    private static double highWaterMark(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> 1024.0 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException ended) {
            return 0;
        }
    }
}
