package org.sgal.cli.calibrate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Choice;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.input.NamedLogs;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.LogOptions;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.StampUnit;
import org.sgal.io.Trajectory;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how logs are read. The logs of one run differ, so {@code LOG=VALUE} picks one of them. */
public final class PerLogFlags {
    @Option(
            names = "--quaternion",
            paramLabel = "[LOG=]READING",
            description =
                    "How to read the sensors' poses: xyzw or wxyz, perhaps with -conjugated, -inverse or both."
                            + " With LOG=, a log's path, file name or topic, this flag and --angles, --time-unit, --times, --columns and --body apply to that log alone.")
    private List<String> readings = new ArrayList<>();

    @Option(
            names = "--reference-quaternion",
            paramLabel = "READING",
            description = "How to read the reference's poses.")
    private @Nullable PoseReading referenceReading;

    @Option(
            names = "--angles",
            paramLabel = "[LOG=]CONVENTION",
            description =
                    "How to read three angle columns: rotvec, or an Euler order such as XYZ (intrinsic) or xyz (extrinsic).")
    private List<String> angles = new ArrayList<>();

    @Option(names = "--time-unit", paramLabel = "[LOG=]UNIT", description = "The unit of the stamps: s, ms, us or ns.")
    private List<String> units = new ArrayList<>();

    @Option(
            names = "--times",
            paramLabel = "[LOG=]FILE",
            description = "The stamps of KITTI poses (default: times.txt beside the log).")
    private List<String> times = new ArrayList<>();

    @Option(
            names = "--columns",
            paramLabel = "[LOG=]NAMES",
            description = "The columns as a header would name them, such as t,x,y,z,qw,qx,qy,qz.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--body",
            paramLabel = "[LOG=]NAME",
            description = "The body or topic to take from another tool's CSV that has several.")
    private List<String> bodies = new ArrayList<>();

    @Option(
            names = "--negate",
            paramLabel = "[LOG=]COLUMNS",
            description =
                    "Flip the signs of these columns in the sensors' logs, or in LOG: of x,y,z, qx,qy,qz, yaw, wx,wy,wz and ax,ay,az.")
    private List<String> negations = new ArrayList<>();

    @Option(
            names = "--gyro-only",
            paramLabel = "LOG",
            description = "Leave out the accelerometer of this IMU, as for one whose gravity was removed.")
    private List<String> gyroOnly = new ArrayList<>();

    /** Reads the reference, which comes first, and the sensors. */
    public List<SensorLog> read(NamedLogs named) throws IOException {
        List<Path> files = named.names();
        List<SensorLog> logs = named.read(options(files));
        boolean onlyImu = logs.size() == 2 && isInertial(logs.get(1)) && referenceReading == null;
        Optional<String> reading =
                PerLogValues.ofWords("--quaternion", readings, files).ownOrCommon(files.get(0));
        if (onlyImu && reading.isPresent() && logs.get(0) instanceof Trajectory trajectory) {
            // The reference is the only log that the flag can mean.
            logs.set(0, trajectory.readAs(choose("--quaternion", PoseReading.class, reading.get())));
        }
        PerLogValues negated = PerLogValues.ofWords("--negate", negations, files);
        for (int k = 0; k < logs.size(); k++) {
            Optional<String> flipped = k == 0 ? negated.own(files.get(k)) : negated.ownOrCommon(files.get(k));
            if (flipped.isPresent()) logs.set(k, negated(flipped.get(), files.get(k), logs.get(k)));
        }
        PerLogValues stripped = PerLogValues.ofLogs("--gyro-only", gyroOnly, files);
        for (int k = 0; k < logs.size(); k++) {
            if (stripped.own(files.get(k)).isPresent()) logs.set(k, gyroscopeOf(files.get(k), logs.get(k)));
        }
        return logs;
    }

    private static SensorLog gyroscopeOf(Path name, SensorLog log) {
        if (!isInertial(log))
            throw new UsageException("--gyro-only: " + name + " is not from an IMU; name a log that is");
        return log instanceof ImuLog imu ? imu.gyroscope() : log;
    }

    private static SensorLog negated(String columns, Path name, SensorLog log) {
        try {
            return log.negate(columns);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--negate " + name + ": " + e.getMessage() + ", or name another log with LOG=");
        }
    }

    /** Whether a log is from an IMU or a gyroscope. */
    public static boolean isInertial(SensorLog log) {
        return log instanceof ImuLog || log instanceof GyroscopeLog;
    }

    /** The options of each log, the reference's first. */
    public List<LogOptions> options(List<Path> files) {
        PerLogValues reading = PerLogValues.ofWords("--quaternion", readings, files);
        PerLogValues convention = PerLogValues.ofWords("--angles", angles, files);
        PerLogValues unit = PerLogValues.ofWords("--time-unit", units, files);
        PerLogValues stamps = PerLogValues.ofFiles("--times", times, files);
        PerLogValues names = PerLogValues.ofWords("--columns", columns, files);
        PerLogValues body = PerLogValues.ofWords("--body", bodies, files);
        List<LogOptions> all = new ArrayList<>();
        for (Path file : files) {
            boolean isReference = all.isEmpty();
            LogOptions options = LogOptions.defaults();
            options = (isReference ? reading.own(file) : reading.ownOrCommon(file))
                    .map(text -> choose("--quaternion", PoseReading.class, text))
                    .map(options::withReading)
                    .orElse(options);
            options = isReference && referenceReading != null ? options.withReading(referenceReading) : options;
            Optional<String> stated = convention.ownOrCommon(file);
            if (stated.isPresent()) options = withAngles(options, stated.get());
            options = unit.ownOrCommon(file)
                    .map(text -> choose("--time-unit", StampUnit.class, text))
                    .map(options::withTimeUnit)
                    .orElse(options);
            options = stamps.ownOrCommon(file)
                    .map(Path::of)
                    .map(options::withTimes)
                    .orElse(options);
            options = body.ownOrCommon(file).map(options::withBody).orElse(options);
            all.add(names.ownOrCommon(file).map(options::withColumns).orElse(options));
        }
        return all;
    }

    /** The options with a value of {@code --angles}. */
    public static LogOptions withAngles(LogOptions options, String convention) {
        try {
            return options.withAngles(convention);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--angles: " + e.getMessage());
        }
    }

    private static <T> T choose(String flag, Class<T> type, String text) {
        try {
            return new Choice<>(type).convert(text);
        } catch (TypeConversionException e) {
            throw new UsageException(flag + ": " + e.getMessage());
        }
    }
}
