package org.sgal.benchmarks.studies;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.io.ImuLog;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Calibrates the public pairs whose calibration is known, whole and in halves, and prints errors beside sigmas. */
@Command(name = "benchmarks/run studies.RealPairs", mixinStandardHelpOptions = true)
public final class RealPairs implements Callable<Integer> {
    /** From EuRoC's calibration. */
    private static final SGal3 CAMERA = SGal3.ofPose(
            SO3.ofQuaternion(-0.00771, 0.01050, 0.70175, 0.71230), Vector3.of(-0.02164, -0.06468, 0.00981));
    /** From the published output of HPGT. */
    private static final SGal3 MARKERS = SGal3.ofPose(
            SO3.ofQuaternion(-0.80666, -0.01126, -0.59090, -0.00222), Vector3.of(0.0788, -0.0223, -0.1175));

    private static final double UNKNOWN = Double.NaN;
    private static final List<Known> PAIRS = List.of(
            new Known("trajectories/euroc-v203", "imu.csv", "mocap.txt", 0.2, MARKERS),
            new Known("trajectories/euroc-v203", "imu.csv", "orbslam3.txt", 0, SGal3.IDENTITY),
            new Known("trajectories/euroc-v203", "mocap.txt", "orbslam3.txt", -0.2, MARKERS.inverse()),
            new Known("trajectories/euroc-v102", "imu.csv", "camera-conjugated.txt", 0, CAMERA),
            new Known("trajectories/euroc-v102", "imu.csv", "groundtruth.csv", 0, SGal3.IDENTITY),
            new Known("trajectories/euroc-v102", "imu.csv", "vio.txt", UNKNOWN, SGal3.IDENTITY),
            new Known("trajectories/euroc-v102", "groundtruth.csv", "vio.txt", UNKNOWN, SGal3.IDENTITY),
            new Known("rigs/euroc-v202", "imu.csv", "groundtruth.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-v202", "imu.csv", "vio.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-v202", "groundtruth.txt", "vio.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-mh03", "groundtruth.txt", "keyframes.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-v202", "imu.csv", "vio.txt", 0, SGal3.IDENTITY, true),
            new Known("rigs/euroc-v201", "imu.csv", "camera.txt", 0, CAMERA),
            new Known("rigs/euroc-v201", "imu.csv", "vio.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-v201", "imu.csv", "vio.txt", 0, SGal3.IDENTITY, true),
            new Known("rigs/euroc-v201", "vio.txt", "camera.txt", 0, CAMERA),
            new Known("rigs/euroc-mh03", "imu.csv", "camera.txt", 0, CAMERA),
            new Known("rigs/euroc-mh03", "imu.csv", "groundtruth.txt", 0, SGal3.IDENTITY),
            new Known("rigs/euroc-mh03", "imu.csv", "keyframes.txt", 0, SGal3.IDENTITY),
            new Known(
                    "rigs/xr",
                    "v101-imu.txt",
                    "v101-mocap.txt",
                    0.00251,
                    pose(0.00269, -0.00277, 0.00755, -0.164316, 0.087154, -0.708217, -0.681053)),
            new Known(
                    "rigs/xr",
                    "v102-imu.txt",
                    "v102-mocap.txt",
                    0.00259,
                    pose(0.00377, -0.00294, 0.00776, -0.164854, 0.086363, -0.708062, -0.681185)),
            new Known(
                    "rigs/xr",
                    "v103-imu.txt",
                    "v103-mocap.txt",
                    0.00268,
                    pose(0.00354, -0.00306, 0.00755, -0.164663, 0.086553, -0.708281, -0.680980)),
            new Known("rigs/tum-vi-room4", "imu.csv", "mocap.csv", UNKNOWN, SGal3.IDENTITY),
            new Known(
                    "trajectories/tango-triplet",
                    "caligula.csv",
                    "mars.csv",
                    -126.834,
                    pose(0.939, -0.400, 1.002, -0.0178, 0.8801, 0.3934, 0.2653)),
            new Known(
                    "trajectories/tango-triplet",
                    "mars.csv",
                    "nero.csv",
                    -107.736,
                    pose(0.915, -0.115, 0.252, 0.0110, -0.3818, -0.1477, 0.9123)),
            new Known(
                    "trajectories/tango-triplet",
                    "caligula.csv",
                    "nero.csv",
                    -234.571,
                    pose(0.295, -0.139, 0.351, 0.0074, 0.7038, 0.3158, 0.6363)),
            new Known(
                    "trajectories/robot-arm",
                    "hand.csv",
                    "camera.csv",
                    -0.0178,
                    pose(0.003, -0.017, 0.004, 0.6055, -0.3730, 0.3674, -0.5994)),
            new Known("trajectories/tum-fr1-xyz", "mocap.txt", "rgbdslam.txt", UNKNOWN, SGal3.IDENTITY),
            new Known("trajectories/tum-fr2-desk", "mocap.txt", "orbslam.txt", UNKNOWN, SGal3.IDENTITY),
            new Known("trajectories/tum-fr2-desk", "mocap.txt", "orbslam-monocular.txt", UNKNOWN, SGal3.IDENTITY, true),
            new Known("trajectories/kitti-00", "groundtruth.txt", "orbslam.txt", UNKNOWN, SGal3.IDENTITY));

    @Option(names = "--data", description = "Default: ../shared/data.")
    private Path data = Path.of("../shared/data");

    @Parameters(paramLabel = "WORD", description = "Only the pairs whose name holds one of these. Default: all.")
    private List<String> words = List.of("");

    private final Group withImu = new Group(), withoutImu = new Group();

    private record Group(List<Figure> offsets, List<Figure> translations, List<Figure> rotations) {
        Group() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    private record Known(
            String folder, String reference, String sensor, double offset, SGal3 mounting, boolean scaled) {
        Known(String folder, String reference, String sensor, double offset, SGal3 mounting) {
            this(folder, reference, sensor, offset, mounting, false);
        }

        String name() {
            return Path.of(folder).getFileName() + " " + reference + " " + sensor + (scaled ? " scaled" : "");
        }
    }

    private record Figure(double error, double sigma) {
        /** So wide a sigma stands for "unknown". It counts for the medians, but not as covered or missed. */
        boolean isWide() {
            return sigma >= CalibrationErrors.HIDDEN_SIGMA;
        }

        boolean isCovered() {
            return Math.abs(error) <= 1.96 * sigma;
        }
    }

    /** Runs with the flags that {@code --help} lists. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new RealPairs()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        System.out.println(
                "Pair | Error/sigma: offset (ms) | translation (mm) | rotation (deg) | Scale | Status; * is outside 1.96 sigmas, ? is too wide to count");
        for (Known pair : PAIRS) {
            if (words.stream().noneMatch(pair.name()::contains)) continue;
            SensorLog reference = read(pair, pair.reference), sensor = read(pair, pair.sensor);
            long lead = Double.isNaN(pair.offset) ? 0 : Math.round(pair.offset * 1e9);
            long from = Math.max(reference.stampNanos(0) - lead, sensor.stampNanos(0));
            long to = Math.min(reference.stampNanos(reference.size() - 1) - lead, sensor.stampNanos(sensor.size() - 1));
            long middle = from + (to - from) / 2;
            calibrate(pair, pair.name(), reference, sensor);
            calibrate(pair, "  first half", reference, sensor.slice(from, middle - 1));
            calibrate(pair, "  second half", reference, sensor.slice(middle, to - 1));
        }
        System.out.println("\nNumbers | Within 1.96 sigmas | Median sigma | Median error");
        List<Figure> all = new ArrayList<>();
        for (Group group : List.of(withImu, withoutImu)) {
            String kind = group.equals(withImu) ? "with an IMU, " : "without an IMU, ";
            summarize(kind + "offset (ms)", group.offsets, 1e3);
            summarize(kind + "translation (mm)", group.translations, 1e3);
            summarize(kind + "rotation (deg)", group.rotations, 180 / Math.PI);
            List.of(group.offsets, group.translations, group.rotations).forEach(all::addAll);
        }
        System.out.println("all | " + coverage(all));
        return 0;
    }

    private SensorLog read(Known pair, String name) throws IOException {
        SensorLog log = SensorLog.read(data.resolve(pair.folder).resolve(name));
        return name.contains("conjugated") ? ((Trajectory) log).readAs(PoseReading.WXYZ_CONJUGATED) : log;
    }

    private void calibrate(Known pair, String name, SensorLog reference, SensorLog sensor) {
        Calibrator calibrator = pair.scaled ? Calibrator.withDefaults().withScale() : Calibrator.withDefaults();
        Calibration result = calibrator.calibrate(reference, sensor);
        Group group = reference instanceof ImuLog ? withImu : withoutImu;
        StringBuilder row = new StringBuilder(name + " |");
        if (result.hasEstimate()) {
            Vector3 moved = result.mounting().position().minus(pair.mounting.position());
            Vector3 turned = result.mounting()
                    .compose(pair.mounting.inverse())
                    .rotation()
                    .log();
            row.append(
                            Double.isNaN(pair.offset)
                                    ? String.format(
                                            Locale.ROOT,
                                            " (%.2f/%.2f)",
                                            1e3 * result.timeOffset(),
                                            1e3 * result.timeOffsetSigma())
                                    : count(
                                            group.offsets,
                                            result.timeOffset() - pair.offset,
                                            result.timeOffsetSigma(),
                                            1e3))
                    .append(" |");
            for (int k = 0; k < 3; k++)
                row.append(count(
                        group.translations,
                        moved.get(k),
                        result.translationSigma().get(k),
                        1e3));
            row.append(" |");
            for (int k = 0; k < 3; k++)
                row.append(count(
                        group.rotations, turned.get(k), result.rotationSigma().get(k), 180 / Math.PI));
            row.append(String.format(Locale.ROOT, " | %.3f |", result.scale()));
        }
        System.out.println(row + " " + result.status() + " "
                + result.findings().stream().map(finding -> finding.code().id()).toList());
    }

    private static String count(List<Figure> figures, double error, double sigma, double unit) {
        Figure figure = new Figure(error, sigma);
        figures.add(figure);
        return String.format(
                Locale.ROOT,
                " %.2f/%.2f%s",
                unit * error,
                unit * sigma,
                figure.isWide() ? "?" : figure.isCovered() ? "" : "*");
    }

    private static void summarize(String name, List<Figure> figures, double unit) {
        double[] sigmas = figures.stream().mapToDouble(Figure::sigma).sorted().toArray();
        double[] errors = figures.stream()
                .mapToDouble(figure -> Math.abs(figure.error))
                .sorted()
                .toArray();
        if (sigmas.length > 0) {
            System.out.printf(
                    Locale.ROOT,
                    "%s | %s | %.3f | %.3f%n",
                    name,
                    coverage(figures),
                    unit * sigmas[sigmas.length / 2],
                    unit * errors[errors.length / 2]);
        }
    }

    private static String coverage(List<Figure> figures) {
        List<Figure> narrow =
                figures.stream().filter(figure -> !figure.isWide()).toList();
        long covered = narrow.stream().filter(Figure::isCovered).count();
        return String.format(
                Locale.ROOT,
                "%d of %d, %.1f %%, and %d too wide to count",
                covered,
                narrow.size(),
                100.0 * covered / narrow.size(),
                figures.size() - narrow.size());
    }

    private static SGal3 pose(double... n) {
        return SGal3.ofPose(SO3.ofQuaternion(n[3], n[4], n[5], n[6]), Vector3.fromArray(n, 0));
    }
}
