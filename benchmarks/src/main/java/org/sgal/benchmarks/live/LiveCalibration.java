package org.sgal.benchmarks.live;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.ejml.data.DMatrixRMaj;
import org.sgal.benchmarks.versus.Workbench;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibrator;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the clock offset between an IMU and motion capture with a lag, from a wrong start, beside the batch calibration. */
@Command(name = "benchmarks/run live.LiveCalibration", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class LiveCalibration implements Callable<Integer> {
    @Mixin
    private Workbench bench;

    @Option(names = "--imu", paramLabel = "LOG", description = "An IMU's log in the folder of public data.")
    private String imuName = "trajectories/euroc-v203/imu.csv";

    @Option(names = "--poses", paramLabel = "LOG", description = "A log of poses there, in a world whose z is up.")
    private String posesName = "trajectories/euroc-v203/mocap.txt";

    @Parameters(paramLabel = "MS", description = "How far off to start the offset.")
    private List<Double> errors = List.of(20.0, -20.0);

    @Option(names = "--lag", paramLabel = "SECONDS", description = "The smoother's lag.")
    private double lag = 2;

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new LiveCalibration()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        ImuLog imu = (ImuLog) SensorLog.read(bench.data(imuName));
        Trajectory poses = (Trajectory) SensorLog.read(bench.data(posesName));
        Calibration batch = Calibrator.withDefaults().calibrate(imu, poses);
        SGal3 pose = batch.mounting().pose();
        header(
                "Started off by, ms",
                "Batch offset, ms",
                "Live minus batch, ms",
                "Its sigma, ms",
                "Mounting, mm",
                "Mounting, degrees",
                "Times real time",
                "By CPU time",
                "Warnings");
        for (double error : errors) {
            var flight = new Flight(imu, poses, batch.imu().orElseThrow().noise(), lag);
            long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime(), start = System.nanoTime();
            double nanos = 1e9
                    * flight.fly(SGal3.of(
                            pose.rotation(), Vector3.ZERO, pose.position(), batch.timeOffset() + 1e-3 * error));
            double speed = nanos / (double) (System.nanoTime() - start),
                    cpuSpeed =
                            nanos
                                    / (double)
                                            (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu);
            SGal3 found = flight.smoother.estimate(Flight.MOUNTING), difference = pose.between(found.pose());
            DMatrixRMaj covariance = flight.smoother.covariance(Flight.MOUNTING);
            row(String.format(
                    Locale.ROOT,
                    "%.0f | %.2f | %.2f | %.2f | %.1f | %.2f | %.1f | %.1f | %d",
                    error,
                    1e3 * batch.timeOffset(),
                    1e3 * (found.time() - batch.timeOffset()),
                    1e3 * Math.sqrt(covariance.get(covariance.getNumElements() - 1)),
                    1e3 * difference.position().norm(),
                    Math.toDegrees(difference.rotation().angle()),
                    speed,
                    cpuSpeed,
                    flight.warnings.size()));
            flight.warnings.stream().limit(3).forEach(System.err::println);
        }
        return 0;
    }
}
