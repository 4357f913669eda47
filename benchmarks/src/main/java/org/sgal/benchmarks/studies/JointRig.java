package org.sgal.benchmarks.studies;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.io.SensorLog;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Calibrates simulated rigs of an IMU, a drifting camera and a GPS antenna: in one graph, and pair by pair. */
@Command(name = "benchmarks/run studies.JointRig", mixinStandardHelpOptions = true)
public final class JointRig implements Runnable {
    private static final List<String> NAMES = List.of("IMU", "camera", "GPS");
    private static final List<SensorKind> KINDS = List.of(SensorKind.IMU, SensorKind.ODOMETRY, SensorKind.GPS);

    @Option(names = "--runs", description = "Default: 30.")
    private int runs = 30;

    @Option(names = "--first-seed", description = "Default: 1.")
    private int firstSeed = 1;

    @Option(names = "--seconds", description = "The length of the logs. Default: 60.")
    private double seconds = 60;

    private final Map<String, CalibrationErrors> rows = new TreeMap<>();

    /** Runs with the flags that {@code --help} lists. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new JointRig()).execute(args));
    }

    @Override
    public void run() {
        for (int seed = firstSeed; seed < firstSeed + runs; seed++) {
            SimulatedRig rig = SimulatedRig.of(Motion.tumbling(seed), seconds, seed);
            List<SimulatedLog> logs = KINDS.stream()
                    .map(kind -> rig.sensor(kind, KINDS.indexOf(kind)))
                    .toList();
            compare(logs, 0);
            compare(logs, 1);
        }
        System.out.println("Sensor against reference | " + CalibrationErrors.HEADER);
        rows.forEach((name, errors) -> System.out.println(name + " | " + errors));
    }

    /** Adds the rows of the logs that come after this reference. */
    private void compare(List<SimulatedLog> logs, int reference) {
        Calibrator calibrator = Calibrator.withDefaults();
        SimulatedLog base = logs.get(reference);
        List<SensorLog> others = logs.stream()
                .filter(log -> !log.equals(base))
                .map(SimulatedLog::log)
                .toList();
        List<Calibration> joint = calibrator.calibrate(base.log(), others);
        for (int k = reference + 1; k < logs.size(); k++) {
            String name = NAMES.get(k) + " against " + NAMES.get(reference);
            SimulatedLog sensor = logs.get(k);
            row(name + ", joint").add(joint.get(k - 1), base, sensor, 0, 1);
            row(name + ", pairwise").add(calibrator.calibrate(base.log(), sensor.log()), base, sensor, 0, 1);
        }
    }

    private CalibrationErrors row(String name) {
        return rows.computeIfAbsent(name, _ -> new CalibrationErrors());
    }
}
