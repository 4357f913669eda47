package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.StampColumn;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.PartialColumns;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;

/** One topic of a PX4 log as {@code ulog2csv} writes it. Fields change between versions, and are found by name. */
final class Px4Csv implements ExportReader.Format {
    /** Each topic that holds motion has one of these, and other programs' tables have none. */
    private static final Set<String> TELLING_FIELDS = Set.of(
            "timestamp_sample",
            "gyro_rad[0]",
            "delta_q_reset[0]",
            "rollspeed",
            "xy_valid",
            "s_variance_m_s",
            "lat_lon_reset_counter");

    private static final int FIX_IN_3D = 3;

    @Override
    public boolean recognizes(List<String> lines) {
        List<String> names = List.of(lines.get(0).toLowerCase(Locale.ROOT).split(ExportReader.DELIMITER, -1));
        // A table that names a quaternion in another way is no topic of PX4.
        return names.get(0).equals("timestamp")
                && names.stream().anyMatch(TELLING_FIELDS::contains)
                && names.stream().noneMatch(name -> ColumnName.of(name).type() == ColumnType.QX);
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        List<String> names = export.nextCells().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        Columns columns = columns(export, names).put(ColumnType.TIME, 0, "");
        ExportReader.Track track = export.track(columns, names.size());
        int sampled = names.indexOf("timestamp_sample"), fixType = names.indexOf("fix_type");
        StampColumn published = new StampColumn(columns, TimeUnit.MICROSECONDS, export.warnings);
        StampColumn measured = sampled < 0
                ? published
                : new StampColumn(
                        new Columns().put(ColumnType.TIME, sampled, ""), TimeUnit.MICROSECONDS, export.warnings);
        int[] flags = cells(names, "xy_valid|z_valid|lat_lon_valid"),
                counters = cells(names, "((quat|xy|z|lat_lon|alt)_)?reset_counter");
        List<String> resets = List.of();
        Row row = export.row;
        while (export.next()) {
            if (row.count() != names.size()) {
                throw row.error(
                        "the row has " + row.count() + " fields, but the header has " + names.size(),
                        "complete or remove the line");
            }
            List<String> now = Arrays.stream(counters).mapToObj(row::text).toList();
            if (!resets.isEmpty() && !now.equals(resets)) {
                export.warnings.tally(
                        LogCode.ESTIMATOR_RESET,
                        "line " + row.line(),
                        "the estimator was reset, so the samples may jump");
            }
            resets = now;
            boolean invalid = Arrays.stream(flags).anyMatch(cell -> row.peek(cell) == 0 || row.isWord(cell, "FALSE"));
            long stamp = measured.read(row);
            if (invalid || (fixType >= 0 && row.peek(fixType) < FIX_IN_3D)) track.addGap();
            else track.add(stamp == 0 ? published.read(row) : stamp);
        }
        return track.finish();
    }

    private static Columns columns(ExportReader export, List<String> names) throws InputException {
        Columns found = new Columns();
        List<ColumnType> position = Kind.POSITION.start(),
                rate = Kind.IMU.start(),
                fix = ColumnType.LATITUDE.through(ColumnType.LONGITUDE);
        put(found, names, rate, "", "gyro_rad[0]", "gyro_rad[1]", "gyro_rad[2]");
        put(found, names, Kind.IMU.rest, "", "accelerometer_m_s2[0]", "accelerometer_m_s2[1]", "accelerometer_m_s2[2]");
        put(found, names, Kind.QUATERNION.rest, "", "q[1]", "q[2]", "q[3]", "q[0]");
        put(found, names, position, "", "position[0]", "position[1]", "position[2]");
        // Accelerometers and magnetometers have the same fields, so only the file's name tells a gyroscope's.
        if (export.warnings.file().matches("(?s).*(sensor_gyro|vehicle_angular_velocity)[^/\\\\]*")) {
            put(found, names, rate, "", "x", "y", "z");
            put(found, names, rate, "", "xyz[0]", "xyz[1]", "xyz[2]");
        } else if (names.contains("xy_valid") || names.contains("q[0]")) {
            put(found, names, position, "", "x", "y", "z");
        }
        // Receivers of older versions give whole numbers, and the estimator gives degrees and metres.
        boolean whole = names.contains("fix_type");
        List<ColumnType> height = List.of(ColumnType.HEIGHT);
        put(found, names, fix, "", "latitude_deg", "longitude_deg");
        put(found, names, fix, whole ? Units.respell("1e-7 deg") : "", "lat", "lon");
        put(found, names, height, "", "altitude_ellipsoid_m");
        put(found, names, height, whole ? "mm" : "", "alt_ellipsoid");
        put(found, names, height, whole ? "mm" : "", "alt");
        put(found, names, List.of(ColumnType.SIGMA_HORIZONTAL, ColumnType.SIGMA_Z), "", "eph", "epv");
        Columns usable = PartialColumns.of(found);
        if (usable != null) return usable;
        throw export.error(
                "is a topic of PX4 that holds no known motion",
                List.of(
                        "give sensor_combined, vehicle_attitude, vehicle_local_position, an odometry or a GPS topic, or name the columns with ",
                        LogSettings.COLUMNS));
    }

    /** Puts the types if all these fields are there, unless other fields gave them before. */
    private static void put(
            Columns columns, List<String> names, List<ColumnType> types, String unit, String... fields) {
        if (columns.hasAny(types) || !names.containsAll(List.of(fields))) return;
        for (int k = 0; k < fields.length; k++) columns.put(types.get(k), names.indexOf(fields[k]), unit);
    }

    private static int[] cells(List<String> names, String pattern) {
        return IntStream.range(0, names.size())
                .filter(cell -> names.get(cell).matches(pattern))
                .toArray();
    }
}
