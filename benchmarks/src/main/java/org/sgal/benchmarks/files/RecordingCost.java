package org.sgal.benchmarks.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.Recording;
import org.sgal.recordings.internal.container.McapWriter;
import org.sgal.recordings.internal.ros.CdrMessages;

/**
 * Generates a recording that is mostly images, and prints the time and memory of reading its IMU and poses in a fresh
 * JVM under {@code -Xmx256m}, beside the time of {@code cat}; then the same at a tenth of the size: {@code
 * benchmarks/run files.RecordingCost [MEGABYTES [zstd]]}. It deletes its files.
 */
public final class RecordingCost {
    private static final int IMAGE_BYTES = 640 * 480 * 3;
    private static final int SAMPLES_PER_IMAGE = 10;
    private static final long STEP_NANOS = 5_000_000;
    private static final double MEGABYTE = 1e6;

    private RecordingCost() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length == 2 && Files.isRegularFile(Path.of(args[1]))) {
            measure(args[0], Path.of(args[1]));
            return;
        }
        double megabytes = args.length > 0 ? Double.parseDouble(args[0]) : 2000;
        System.out.println("| File, MB | Task | Found | Processor, s | Peak heap, MB | Resident, MB | Time, s |");
        System.out.println("|---|---|---|---|---|---|---|");
        for (double size : new double[] {megabytes, megabytes / 10}) {
            Path file = Files.createTempFile("sgal-images", ".mcap");
            try {
                generate(file, (int) (size * MEGABYTE / IMAGE_BYTES), args.length > 1);
                row(
                        file,
                        "cat",
                        new ProcessBuilder("cat", file.toString()).redirectOutput(ProcessBuilder.Redirect.DISCARD));
                for (String task : List.of("read", "topics")) row(file, task, child(task, file));
            } finally {
                Files.delete(file);
            }
        }
    }

    private static void generate(Path file, int images, boolean zstd) throws IOException {
        int samples = images * SAMPLES_PER_IMAGE;
        long[] stamps =
                LongStream.rangeClosed(1, samples).map(i -> i * STEP_NANOS).toArray();
        List<Vector3> readings = IntStream.range(0, samples)
                .mapToObj(i -> Vector3.of(Math.sin(i), 0, 9.8))
                .toList();
        SensorLog imu = ImuLog.of(stamps, readings, readings);
        SensorLog poses =
                Trajectory.of(stamps, readings.stream().map(SGal3::ofPosition).toList());
        // Noise in the low bits, as a camera has, compresses to about half.
        byte[] image = new byte[IMAGE_BYTES];
        var random = new SplittableRandom(1);
        for (int k = 0; k < image.length; k++) image[k] = (byte) random.nextInt(16);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            var mcap = new McapWriter(out, "sgal benchmarks", zstd);
            int imuChannel = mcap.addChannel("/imu", CdrMessages.type(imu), CdrMessages.definition(imu));
            int poseChannel = mcap.addChannel("/pose", CdrMessages.type(poses), CdrMessages.definition(poses));
            int imageChannel = mcap.addChannel("/image", "sensor_msgs/msg/Image", "");
            for (int i = 0; i < samples; i++) {
                mcap.addMessage(imuChannel, stamps[i], CdrMessages.message(imu, i, "imu"));
                mcap.addMessage(poseChannel, stamps[i], CdrMessages.message(poses, i, "map"));
                if (i % SAMPLES_PER_IMAGE == 0) mcap.addMessage(imageChannel, stamps[i], image);
            }
            mcap.finish();
        }
    }

    private static ProcessBuilder child(String task, Path file) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        return new ProcessBuilder(
                java,
                "-Xmx256m",
                "-XX:+UseParallelGC",
                "-cp",
                classes,
                RecordingCost.class.getName(),
                task,
                file.toString());
    }

    private static void row(Path file, String task, ProcessBuilder command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        String cells = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) throw new IOException(task + " failed");
        System.out.printf(
                Locale.ROOT,
                "| %.0f | %s | %s | %.2f |%n",
                (double) Files.size(file) / MEGABYTE,
                task,
                cells.isEmpty() ? "| | |" : cells,
                1e-9 * (double) (System.nanoTime() - start));
    }

    private static void measure(String task, Path file) throws IOException {
        Recording recording = Recording.open(file);
        String found = task.equals("topics")
                ? recording.topics().size() + " topics"
                : recording.read(List.of("/imu", "/pose")).stream()
                                .mapToInt(SensorLog::size)
                                .sum() + " samples";
        long heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getPeakUsage().getUsed())
                .sum();
        Duration processor = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
        System.out.printf(
                Locale.ROOT,
                "%s | %.2f | %.0f | %.0f",
                found,
                1e-3 * (double) processor.toMillis(),
                (double) heap / MEGABYTE,
                peakResidentBytes() / MEGABYTE);
    }

    /** Known on Linux only. */
    private static double peakResidentBytes() throws IOException {
        Path status = Path.of("/proc/self/status");
        Matcher peak =
                Pattern.compile("VmHWM:\\s*(\\d+) kB").matcher(Files.exists(status) ? Files.readString(status) : "");
        return peak.find() ? 1024 * Double.parseDouble(peak.group(1)) : Double.NaN;
    }
}
