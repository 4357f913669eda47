package org.sgal.benchmarks.studies;

import static org.sgal.simulation.SensorKind.GPS;
import static org.sgal.simulation.SensorKind.GYROSCOPE;
import static org.sgal.simulation.SensorKind.IMU;
import static org.sgal.simulation.SensorKind.ODOMETRY;
import static org.sgal.simulation.SensorKind.ORIENTATIONS;
import static org.sgal.simulation.SensorKind.PLANAR;
import static org.sgal.simulation.SensorKind.POSES;
import static org.sgal.simulation.SensorKind.POSITIONS;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.lie.SGal3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SensorKind;
import org.sgal.simulation.SimulatedLog;
import org.sgal.simulation.SimulatedRig;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Calibrates simulated pairs with each kind of sensor and fault, and prints how often the 95 % intervals hold. */
@Command(name = "benchmarks/run studies.SensorCoverage", mixinStandardHelpOptions = true)
public final class SensorCoverage implements Runnable {
    private static final double CLOCK_DRIFT = 1e-4,
            CLOCK_STEP = -0.1,
            SCALE = 0.985,
            GYRO_SCALE = 1.03,
            ACCEL_SCALE = 0.97;

    /** A reference of null is motion capture. */
    private enum Pair {
        POSES_MOCAP(POSES, null),
        POSES_IMU(POSES, IMU),
        ODOMETRY_MOCAP(ODOMETRY, null),
        ODOMETRY_IMU(ODOMETRY, IMU),
        ODOMETRY_ODOMETRY(ODOMETRY, ODOMETRY),
        PLANAR_MOCAP(PLANAR, null),
        POSITIONS_MOCAP(POSITIONS, null),
        GPS_MOCAP(GPS, null),
        GPS_ODOMETRY(GPS, ODOMETRY),
        ORIENTATIONS_IMU(ORIENTATIONS, IMU),
        IMU_IMU(IMU, IMU),
        GYROSCOPE_MOCAP(GYROSCOPE, null),
        CLOCK_DRIFT(POSES, null),
        CLOCK_STEP(POSES, null),
        ODOMETRY_SCALE(ODOMETRY, null),
        IMU_SCALE(IMU, null);

        final SensorKind sensor;
        final @Nullable SensorKind reference;

        Pair(SensorKind sensor, @Nullable SensorKind reference) {
            this.sensor = sensor;
            this.reference = reference;
        }
    }

    @Parameters(paramLabel = "PAIR", description = "Some of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Pair> chosen = List.of(Pair.values());

    @Option(names = "--runs", description = "For each pair. Default: 40.")
    private int runs = 40;

    @Option(names = "--first-seed", description = "Default: 1.")
    private int firstSeed = 1;

    @Option(names = "--seconds", description = "The length of the logs. Default: 40.")
    private double seconds = 40;

    /** Runs with the flags that {@code --help} lists. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new SensorCoverage())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public void run() {
        System.out.println("Pair | " + CalibrationErrors.HEADER);
        for (Pair pair : chosen) {
            var errors = new CalibrationErrors();
            for (int seed = firstSeed; seed < firstSeed + runs; seed++) calibrate(pair, seed, errors);
            System.out.println(pair.name().toLowerCase(Locale.ROOT) + " | " + errors);
        }
    }

    private void calibrate(Pair pair, int seed, CalibrationErrors errors) {
        SimulatedRig rig =
                SimulatedRig.of(pair.sensor == PLANAR ? Motion.planar(seed) : Motion.tumbling(seed), seconds, seed);
        SimulatedLog reference = pair.reference == null
                ? SimulatedLog.of(rig.mocap(SimulatedRig.MOCAP_ERRORS), SGal3.IDENTITY, 0)
                : rig.sensor(pair.reference, 0);
        SimulatedLog sound = rig.sensor(pair.sensor, 1);
        SimulatedLog sensor = switch (pair) {
            case CLOCK_DRIFT -> sound.withClockDrift(CLOCK_DRIFT);
            case CLOCK_STEP -> sound.withClockStep(2 * seconds / 3, CLOCK_STEP);
            case ODOMETRY_SCALE -> sound.withScale(SCALE);
            case IMU_SCALE -> sound.withImuScale(GYRO_SCALE, ACCEL_SCALE);
            default -> sound;
        };
        Calibration result = Calibrator.withDefaults().calibrate(reference.log(), sensor.log());
        if (result.status() != Calibration.Status.CONVERGED)
            System.err.println(pair + ", seed " + seed + ": " + result.warnings());
        errors.add(
                result,
                reference,
                sensor,
                pair == Pair.CLOCK_DRIFT ? CLOCK_DRIFT : 0,
                pair == Pair.ODOMETRY_SCALE ? SCALE : 1);
    }
}
