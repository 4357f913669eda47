package org.sgal.cli.calibrate;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibrator;
import org.sgal.calibration.KalibrYaml;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.Outputs;
import org.sgal.io.SensorLog;
import picocli.CommandLine.Option;

/** The flags that say what is known of the rig and what to estimate. */
public final class ModelFlags {
    @Option(names = "--scale", description = "Also find the unit of the sensor's positions, as for monocular SLAM.")
    private boolean scale;

    @Option(
            names = "--offset",
            paramLabel = "[LOG=]SECONDS",
            description = "Hold the clock offset at this value, as for a robot arm's paired stations.")
    private List<String> offsets = new ArrayList<>();

    @Option(
            names = "--max-offset",
            paramLabel = "SECONDS",
            description = "Search only offsets up to this size (default: any).")
    private double maxOffset = Double.POSITIVE_INFINITY;

    @Option(
            names = "--imu-noise",
            paramLabel = "imu.yaml",
            description = "The noise of every IMU, in Kalibr's form (default: estimated from the logs).")
    private @Nullable Path imuNoise;

    /** Whether the scale was asked for. */
    public boolean scale() {
        return scale;
    }

    /** The calibrator for these logs, of which the first is the reference. */
    public Calibrator calibrator(List<Path> names) throws IOException {
        if (!(maxOffset > 0)) {
            throw new UsageException("--max-offset must be a positive number of seconds, not " + maxOffset);
        }
        Calibrator calibrator = Calibrator.withDefaults().withMaxOffset(maxOffset);
        PerLogValues held = PerLogValues.ofWords("--offset", offsets, names);
        List<Path> sensors = names.subList(1, names.size());
        if (held.own(names.get(0)).isPresent() && !sensors.contains(names.get(0))) {
            throw new UsageException(
                    "--offset: " + names.get(0) + " is the reference, whose clock the offsets lead to; name a sensor");
        }
        for (int k = 0; k < sensors.size(); k++) {
            Optional<String> offset = held.ownOrCommon(sensors.get(k));
            if (offset.isPresent()) calibrator = calibrator.withOffset(k, seconds(offset.get()));
        }
        calibrator = scale ? calibrator.withScale() : calibrator;
        return imuNoise == null ? calibrator : calibrator.withImuNoise(KalibrYaml.readImuNoise(imuNoise));
    }

    /** Names the file that these flags read. */
    public Outputs protect(Outputs outputs) {
        return outputs.reads(imuNoise);
    }

    /** Refuses a flag that applies to none of the logs. */
    public void check(List<SensorLog> logs) {
        if (imuNoise != null && logs.stream().noneMatch(PerLogFlags::isInertial)) {
            throw new UsageException("--imu-noise is given, but no log is from an IMU; leave it out");
        }
    }

    private static double seconds(String text) {
        double value;
        try {
            value = new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            value = Double.NaN;
        }
        if (!(Math.abs(value) <= Long.MAX_VALUE / 1e9)) {
            throw new UsageException(
                    "--offset: '" + text + "' is no time between two stamps; give seconds, such as 0 or -0.025");
        }
        return value;
    }
}
