package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.Px4;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.PartialColumns;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;

/** One topic of a PX4 log as {@code ulog2csv} writes it. Fields change between versions, and are found by name. */
final class Px4Csv implements ExportReader.Format {
    /** Each topic that holds motion has one of these, and other programs' tables have none. */
    private static final Set<String> IDENTIFYING_FIELDS = Set.of(
            "timestamp_sample",
            "gyro_rad[0]",
            "delta_q_reset[0]",
            "rollspeed",
            "xy_valid",
            "s_variance_m_s",
            "lat_lon_reset_counter",
            "receiver.timestamp_sample");

    private static final int FIX_IN_3D = 3;

    @Override
    public boolean recognizes(List<String> lines) {
        List<String> names = List.of(lines.get(0).toLowerCase(Locale.ROOT).split(ExportReader.DELIMITER, -1));
        // A table that names a quaternion in another way is no topic of PX4.
        return names.get(0).equals("timestamp")
                && names.stream().anyMatch(IDENTIFYING_FIELDS::contains)
                && names.stream().noneMatch(name -> ColumnName.of(name).type() == ColumnType.QX);
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        List<String> names = export.nextCells().stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceFirst("^receiver\\.", ""))
                .toList();
        Columns columns = columns(export, names).put(ColumnType.TIME, 0, "");
        ExportReader.Track track = export.track(columns, names.size());
        int sampled = names.indexOf("timestamp_sample"), fixType = names.indexOf("fix_type");
        StampColumn published = new StampColumn(columns, TimeUnit.MICROSECONDS, export.warnings);
        StampColumn measured = sampled < 0
                ? published
                : new StampColumn(
                        new Columns().put(ColumnType.TIME, sampled, ""), TimeUnit.MICROSECONDS, export.warnings);
        int[] flags = cells(names, "xy_valid|z_valid|lat_lon_valid|alt_valid"),
                counters = cells(names, "((quat|xy|z|lat_lon|alt)_)?reset_counter|(pose|local)_frame");
        int[] periods = Stream.of("gyro_integral_dt", "accelerometer_timestamp_relative", "accelerometer_integral_dt")
                .mapToInt(names::indexOf)
                .toArray();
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
            if (stamp == 0) stamp = published.read(row);
            if (invalid || (fixType >= 0 && row.peek(fixType) < FIX_IN_3D)) track.addGap();
            else if (fixType >= 0) track.addPosition(stamp, Px4.quality(row.peek(fixType)));
            else if (columns.kind() == Kind.IMU) addImu(track, stamp, row, periods);
            else track.add(Px4.meanTime(stamp, optional(row, periods[0])));
        }
        return track.finish();
    }

    /** The cells are those of the gyroscope's period, the accelerometer's relative stamp, and its period. */
    private static void addImu(ExportReader.Track track, long stamp, Row row, int[] cells) throws InputException {
        double relative = optional(row, cells[1]), gyroscopePeriod = optional(row, cells[0]);
        if (!Px4.isAccelerometerValid(relative)) {
            track.addGap();
            return;
        }
        long accelerometerStamp = stamp + TimeUnit.MICROSECONDS.toNanos((int) relative);
        double accelerometerPeriod = cells[2] < 0 ? gyroscopePeriod : row.number(cells[2]);
        track.addImu(Px4.meanTime(stamp, gyroscopePeriod), Px4.meanTime(accelerometerStamp, accelerometerPeriod));
    }

    private static double optional(Row row, int cell) throws InputException {
        return cell < 0 ? 0 : row.number(cell);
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
        // Accelerometers and magnetometers have the same fields, so only the file's name identifies a gyroscope.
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
        put(found, names, fix, "", "latitude", "longitude");
        put(found, names, height, "", "altitude_ellipsoid_m");
        put(found, names, height, "", "altitude_ellipsoid");
        put(found, names, height, whole ? "mm" : "", "alt_ellipsoid");
        if (!found.has(height) && names.contains("alt")) {
            export.warnings.add(LogCode.GEOID_HEIGHT, "the heights are above sea level, not the ellipsoid");
            put(found, names, height, whole ? "mm" : "", "alt");
        }
        List<ColumnType> velocity = List.of(ColumnType.V_NORTH, ColumnType.V_EAST, ColumnType.V_DOWN);
        put(found, names, velocity, "", "vel_n_m_s", "vel_e_m_s", "vel_d_m_s");
        put(found, names, velocity, "", "vel_north", "vel_east", "vel_down");
        put(found, names, List.of(ColumnType.VELOCITY_VALID), "", "vel_ned_valid");
        // Despite its name, s_variance_m_s is the speed's standard deviation.
        for (String accuracy : List.of("s_variance_m_s", "speed_accuracy")) {
            put(
                    found,
                    names,
                    List.of(ColumnType.SIGMA_V_NORTH, ColumnType.SIGMA_V_EAST, ColumnType.SIGMA_VZ),
                    "",
                    accuracy,
                    accuracy,
                    accuracy);
        }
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
