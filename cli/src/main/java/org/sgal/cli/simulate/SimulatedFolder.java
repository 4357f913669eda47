package org.sgal.cli.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.io.SensorLog;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;

/** The files of {@code simulate logs}. Real recordings have the same names, so only simulated ones are replaced. */
final class SimulatedFolder {
    static final String MOCAP = "mocap.tum";
    static final String CAMERA = "camera.tum";
    static final String IMU = "imu.csv";
    static final String TRUTH = "truth.json";

    private static final Pattern TRUTH_START = Pattern.compile(
            "\\{\\s*\"sensor\":\\s*\"camera.tum\",\\s*\"time_offset\":\\s*(-?\\d+(\\.\\d+)?([eE]-?\\d+)?),");
    private static final double CAMERA_START_SECONDS = 1;

    private SimulatedFolder() {}

    static void checkReplaceable(Path folder) {
        Path truth = folder.resolve(TRUTH);
        var outputs = new Outputs();
        for (String name : new String[] {MOCAP, CAMERA, IMU}) {
            outputs.writes(
                    folder.resolve(name),
                    new FileKind("a simulated log", log -> isSimulated(log, truth, name.equals(CAMERA))));
        }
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
        double late = 1e-9 * (SensorLog.read(log).stampNanos(0) - clockStart);
        return camera ? Math.abs(late + Double.parseDouble(stated.group(1))) < CAMERA_START_SECONDS : late == 0;
    }
}
