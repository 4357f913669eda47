package org.sgal.benchmarks.versus;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sgal.benchmarks.studies.CalibrationErrors;
import org.sgal.calibration.Calibrator;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Calibrates simulated pairs, and prints the errors beside the baseline script's and how often the sigmas hold. */
@Command(name = "benchmarks/run versus.CalibrationAccuracy", mixinStandardHelpOptions = true)
public final class CalibrationAccuracy implements Callable<Integer> {
    @Option(names = "--pairs", description = "Default: 100.")
    private int pairs = 100;

    @Option(names = "--first-seed", description = "Default: 1.")
    private int firstSeed = 1;

    @Option(names = "--imu", description = "Take the IMU as the reference in place of the motion capture.")
    private boolean imu;

    @Option(names = "--drift", description = "The camera's drift, in metres and radians per root second.")
    private double drift;

    @Option(
            names = "--baseline",
            description = "The path of calibration_baseline.py. It runs under $PYTHON or python3.")
    private @Nullable Path baseline;

    /** Runs with the flags that {@code --help} lists. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new CalibrationAccuracy()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        CalibrationErrors ours = new CalibrationErrors(), theirs = new CalibrationErrors();
        for (int seed = firstSeed; seed < firstSeed + pairs; seed++) {
            SimulatedRig rig = SimulatedRig.of(Motion.tumbling(seed), 60, seed);
            SensorLog reference = imu ? rig.imu(SimulatedRig.IMU_NOISE) : rig.mocap(SimulatedRig.MOCAP_ERRORS);
            PoseErrors usual = SimulatedRig.CAMERA_ERRORS;
            Trajectory camera = rig.camera(new PoseErrors(usual.position(), usual.rotation(), drift, 1));
            ours.add(Calibrator.withDefaults().calibrate(reference, camera), rig.timeOffset(), rig.mounting());
            if (baseline != null && !imu) addScript(theirs, baseline, rig, reference, camera);
        }
        System.out.println("Tool | " + CalibrationErrors.HEADER);
        System.out.println("sgal | " + ours);
        if (baseline != null && !imu) System.out.println("baseline | " + theirs.errors());
        return 0;
    }

    private static void addScript(
            CalibrationErrors errors, Path script, SimulatedRig rig, SensorLog reference, SensorLog sensor)
            throws IOException, InterruptedException {
        Path first = Files.createTempFile("sgal-reference", ".tum"),
                second = Files.createTempFile("sgal-sensor", ".tum");
        try {
            reference.write(first);
            sensor.write(second);
            String python = System.getenv().getOrDefault("PYTHON", "python3");
            JsonObject found = Finished.run(
                            List.of(python, script.toString(), first.toString(), second.toString()), Map.of())
                    .json();
            double[] p = new Gson().fromJson(found.get("translation"), double[].class);
            double[] q = new Gson().fromJson(found.get("quaternion_xyzw"), double[].class);
            SGal3 mounting = SGal3.ofPose(SO3.ofQuaternion(q[0], q[1], q[2], q[3]), Vector3.fromArray(p, 0));
            errors.add(found.get("time_offset").getAsDouble(), mounting, rig.timeOffset(), rig.mounting());
        } finally {
            Files.delete(first);
            Files.delete(second);
        }
    }
}
