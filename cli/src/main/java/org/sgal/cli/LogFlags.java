package org.sgal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.calibrate.PerLogFlags;
import org.sgal.io.LogOptions;
import org.sgal.io.PoseReading;
import org.sgal.io.StampUnit;
import picocli.CommandLine.Option;

/** The flags that say how a text log is read. */
public final class LogFlags {
    @Option(
            names = "--quaternion",
            paramLabel = "READING",
            description = "What a trajectory's numbers mean: xyzw or wxyz, then -conjugated for the opposite rotation"
                    + " and -inverse for the world as seen from the body, such as wxyz-conjugated.")
    private @Nullable PoseReading reading;

    @Option(
            names = "--angles",
            paramLabel = "CONVENTION",
            description =
                    "How to read three angle columns: rotvec, or an Euler order such as XYZ (intrinsic) or xyz (extrinsic).")
    private @Nullable String angles;

    @Option(names = "--time-unit", paramLabel = "UNIT", description = "The unit of a log's stamps: s, ms, us or ns.")
    private @Nullable StampUnit timeUnit;

    @Option(
            names = "--times",
            paramLabel = "FILE",
            description = "The stamps of a KITTI trajectory. Default: its name plus .times, or times.txt beside it.")
    private @Nullable Path times;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            description = "A log's columns, such as t[ms],x,y,z,qw,qx,qy,qz or t,lat,lon,alt. _ skips one.")
    private @Nullable String columns;

    boolean isSet() {
        return reading != null || angles != null || timeUnit != null || times != null || columns != null;
    }

    public LogOptions options() {
        LogOptions options = LogOptions.defaults();
        if (reading != null) options = options.withReading(reading);
        if (angles != null) options = PerLogFlags.withAngles(options, angles);
        if (timeUnit != null) options = options.withTimeUnit(timeUnit);
        if (times != null) options = options.withTimes(times);
        return columns == null ? options : options.withColumns(columns);
    }
}
