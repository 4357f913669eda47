package org.sgal.cli.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sgal.cli.console.Text;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.io.SensorLog;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedRig;

/** The files of {@code simulate logs}. Real recordings have the same names, so only simulated ones are replaced. */
final class SimulatedFolder {
    static final String MOCAP = "mocap.tum";
    static final String CAMERA = "camera.tum";
    static final String IMU = "imu.csv";
    static final String TRUTH = "truth.json";

    private static final Pattern TRUTH_START = Pattern.compile(
            "\\{\\s*\"sensor\":\\s*\"camera.tum\",\\s*\"time_offset\":\\s*(-?\\d+(\\.\\d+)?([eE]-?\\d+)?),");
    private static final double MOST_DRAWN_OFFSET = 1, MOST_CLOCK_DRIFT = 0.01;

    private SimulatedFolder() {}

    /** Each added sensor's file is named after its kind, with a number from the second of that name on. */
    static List<String> namesOf(List<SensorKind> added) {
        Map<SensorKind, Integer> counts = new EnumMap<>(Map.of(SensorKind.IMU, 1));
        List<String> names = new ArrayList<>();
        for (SensorKind kind : added) {
            int count = counts.merge(kind, 1, Integer::sum);
            boolean poses = kind == SensorKind.POSES || kind == SensorKind.ODOMETRY;
            names.add(Text.spelling(kind) + (count > 1 ? count : "") + (poses ? ".tum" : ".csv"));
        }
        return names;
    }

    static void checkReplaceable(Path folder, List<String> added) {
        Path truth = folder.resolve(TRUTH);
        var outputs = new Outputs();
        Stream.concat(Stream.of(MOCAP, CAMERA, IMU), added.stream())
                .forEach(name -> outputs.writes(
                        folder.resolve(name),
                        new FileKind("a simulated log", log -> isSimulated(log, truth, name.equals(CAMERA)))));
        FileKind truthKind = new FileKind(
                "a simulation's truth",
                file -> TRUTH_START.matcher(FileKind.head(file)).lookingAt());
        outputs.writes(truth, truthKind).check();
    }

    /** A simulated log has its truth beside it, and starts when the simulator's clock does. */
    private static boolean isSimulated(Path log, Path truth, boolean camera) throws IOException {
        Matcher stated = TRUTH_START.matcher(FileKind.head(truth));
        if (!stated.lookingAt()) {
            return false;
        }
        long clockStart = SimulatedRig.of(Motion.still(), 1, 0)
                .imu(SimulatedRig.IMU_NOISE)
                .stampNanos(0);
        SensorLog read = SensorLog.read(log);
        double late = 1e-9 * (read.stampNanos(0) - clockStart) + (camera ? Double.parseDouble(stated.group(1)) : 0);
        double length = 1e-9 * (read.stampNanos(read.size() - 1) - read.stampNanos(0));
        return Math.abs(late) < MOST_DRAWN_OFFSET + MOST_CLOCK_DRIFT * length;
    }
}
