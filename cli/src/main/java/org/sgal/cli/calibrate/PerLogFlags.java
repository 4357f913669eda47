package org.sgal.cli.calibrate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.Choice;
import org.sgal.cli.console.UsageException;
import org.sgal.io.ImuLog;
import org.sgal.io.LogOptions;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.StampUnit;
import org.sgal.io.Trajectory;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that settle how logs are read. The logs of one run differ, so {@code LOG=VALUE} picks one of them. */
public final class PerLogFlags {
    @Option(
            names = "--quaternion",
            paramLabel = "[LOG=]READING",
            description = "How to read the sensors' poses: xyzw or wxyz, perhaps with -conjugated, -inverse or both."
                    + " With LOG=, this flag and the last three apply to that log alone.")
    private List<String> readings = new ArrayList<>();

    @Option(names = "--reference-quaternion", paramLabel = "READING", description = "The same for the reference.")
    private @Nullable PoseReading referenceReading;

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

    /** Reads the reference, which comes first, and the sensors. */
    public List<SensorLog> read(List<Path> files) throws IOException {
        List<SensorLog> logs = new ArrayList<>();
        for (Path file : files) {
            logs.add(SensorLog.read(file, options(file, files, logs.isEmpty())));
        }
        boolean onlyImu = logs.size() == 2 && logs.get(1) instanceof ImuLog && referenceReading == null;
        Optional<String> reading = value(readings, files.get(0), files, true);
        if (onlyImu && reading.isPresent() && logs.get(0) instanceof Trajectory trajectory) {
            // The reference is the only log that the flag can mean.
            logs.set(0, trajectory.readAs(choose("--quaternion", PoseReading.class, reading.get())));
        }
        return logs;
    }

    private LogOptions options(Path file, List<Path> files, boolean isReference) {
        LogOptions options = LogOptions.defaults();
        options = value(readings, file, files, !isReference)
                .map(text -> choose("--quaternion", PoseReading.class, text))
                .map(options::withReading)
                .orElse(options);
        options = isReference && referenceReading != null ? options.withReading(referenceReading) : options;
        options = value(units, file, files, true)
                .map(text -> choose("--time-unit", StampUnit.class, text))
                .map(options::withTimeUnit)
                .orElse(options);
        options = value(times, file, files, true)
                .map(Path::of)
                .map(options::withTimes)
                .orElse(options);
        return value(columns, file, files, true).map(options::withColumns).orElse(options);
    }

    /** The value given for this file by name, or else the one for all files if that applies to it. */
    private static Optional<String> value(List<String> given, Path file, List<Path> files, boolean takesCommon) {
        String common = null, own = null;
        for (String text : given) {
            if (text.startsWith(file + "=")) {
                own = text.substring(file.toString().length() + 1);
            } else if (files.stream().noneMatch(other -> text.startsWith(other + "="))) {
                common = text;
            }
        }
        return Optional.ofNullable(own != null || !takesCommon ? own : common);
    }

    private static <T> T choose(String flag, Class<T> type, String text) {
        try {
            return new Choice<>(type).convert(text);
        } catch (TypeConversionException e) {
            String hint = text.contains("=") ? "; before '=', name a log as it is named among the arguments" : "";
            throw new UsageException(flag + ": " + e.getMessage() + hint);
        }
    }
}
