package org.sgal.io;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.log.AngleConvention;

/** Options for reading a log. What is set here overrides the file's header. Immutable. */
public final class LogOptions {
    private static final LogOptions DEFAULTS = new LogOptions(null, null, null, null, null, null, false);

    private final @Nullable PoseReading reading;
    private final @Nullable StampUnit timeUnit;
    private final @Nullable Path times;
    private final @Nullable String columns;
    private final @Nullable String body;
    private final @Nullable String angles;
    private final boolean warnsOfUnreadColumns;

    private LogOptions(
            @Nullable PoseReading reading,
            @Nullable StampUnit timeUnit,
            @Nullable Path times,
            @Nullable String columns,
            @Nullable String body,
            @Nullable String angles,
            boolean warnsOfUnreadColumns) {
        this.reading = reading;
        this.timeUnit = timeUnit;
        this.times = times;
        this.columns = columns;
        this.body = body;
        this.angles = angles;
        this.warnsOfUnreadColumns = warnsOfUnreadColumns;
    }

    /** Everything is detected from the content. */
    public static LogOptions defaults() {
        return DEFAULTS;
    }

    /** Sets what the numbers of a pose or an orientation mean. Other logs ignore it. */
    public LogOptions withReading(PoseReading poseReading) {
        return new LogOptions(
                Objects.requireNonNull(poseReading), timeUnit, times, columns, body, angles, warnsOfUnreadColumns);
    }

    /**
     * Sets how three angle columns are read. A log without such columns ignores it. A column that is named for an axis,
     * such as {@code rx} or {@code roll}, is the angle about that axis. Others, such as {@code a,b,c}, follow the order.
     *
     * @param convention {@code rotvec} for a rotation vector, or an Euler order such as {@code XYZ} (intrinsic) or {@code
     *     xyz} (extrinsic). Roll, pitch and yaw are {@code ZYX} unless this is set.
     * @throws IllegalArgumentException if it is neither
     */
    public LogOptions withAngles(String convention) {
        return new LogOptions(
                reading,
                timeUnit,
                times,
                columns,
                body,
                AngleConvention.parse(convention).name(),
                warnsOfUnreadColumns);
    }

    /** Sets the unit of the stamps. */
    public LogOptions withTimeUnit(StampUnit unit) {
        return new LogOptions(
                reading, Objects.requireNonNull(unit), times, columns, body, angles, warnsOfUnreadColumns);
    }

    /**
     * Sets the file with one stamp for each row of a log that has none, such as KITTI's. Unless set, it is the log's
     * name with {@code .times} added, or else {@code times.txt} beside it. A log with stamps ignores it.
     */
    public LogOptions withTimes(Path file) {
        return new LogOptions(
                reading, timeUnit, Objects.requireNonNull(file), columns, body, angles, warnsOfUnreadColumns);
    }

    /** Names the columns as a header would, such as {@code t[ms],x,y,z,qw,qx,qy,qz}. The name {@code _} skips one. */
    public LogOptions withColumns(String names) {
        return new LogOptions(
                reading, timeUnit, times, Objects.requireNonNull(names), body, angles, warnsOfUnreadColumns);
    }

    /** Chooses among the bodies or topics of another tool's export. A log that names none ignores it. */
    public LogOptions withBody(String name) {
        return new LogOptions(
                reading, timeUnit, times, columns, Objects.requireNonNull(name), angles, warnsOfUnreadColumns);
    }

    /** Whether to report columns that are not read, as a program that writes the log again should. Off by default. */
    public LogOptions withWarningOfUnreadColumns(boolean warn) {
        return new LogOptions(reading, timeUnit, times, columns, body, angles, warn);
    }

    /** See {@link #withWarningOfUnreadColumns}. */
    public boolean warnsOfUnreadColumns() {
        return warnsOfUnreadColumns;
    }

    /** What a trajectory's numbers mean, if set. */
    public Optional<PoseReading> reading() {
        return Optional.ofNullable(reading);
    }

    /** The convention of three angle columns, if set. */
    public Optional<String> angles() {
        return Optional.ofNullable(angles);
    }

    /** The unit of the stamps, if set. */
    public Optional<StampUnit> timeUnit() {
        return Optional.ofNullable(timeUnit);
    }

    /** The file of stamps, if set. */
    public Optional<Path> times() {
        return Optional.ofNullable(times);
    }

    /** The names of the columns, if set. */
    public Optional<String> columns() {
        return Optional.ofNullable(columns);
    }

    /** The body to read, if set. */
    public Optional<String> body() {
        return Optional.ofNullable(body);
    }
}
