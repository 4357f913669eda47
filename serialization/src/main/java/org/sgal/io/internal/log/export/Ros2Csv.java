package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;

/**
 * The output of {@code ros2 topic echo --csv}. It has no names: a row is the seconds, the nanoseconds, the frame's name
 * and the message's other fields in their order, so its width identifies the type.
 */
final class Ros2Csv implements ExportReader.Format {
    /** Two whole numbers and a name. The group is the delimiter. */
    private static final Pattern START =
            Pattern.compile("\\d+(?:\\.0)? *([,;\t|]) *\\d{1,9}(?:\\.0)? *\\1 *+(?![-+\u2212]?\\.?\\d)");

    private static final Pattern NOTICE =
            Pattern.compile("\\s*(WARNING: topic|A message was lost|total count|---).*", Pattern.DOTALL);

    private static final int POINT = 6, QUATERNION = 7, POSE = 10, TRANSFORM = 11, FIX = 18, IMU = 40;
    private static final int POSE_WITH_COVARIANCE = 46, ODOMETRY = 89;

    /** The cell after the header. */
    private static final int BODY = 3;

    /** An IMU's parts are each followed by nine covariances, of which the first is −1 if the part is absent. */
    private static final int RATE = 16, ACCELERATION = 28;

    @Override
    public boolean recognizes(List<String> lines) {
        return lines.stream()
                .filter(line -> !NOTICE.matcher(line).matches())
                .limit(1)
                .anyMatch(Ros2Csv::isMessage);
    }

    /** Other tables start with two whole numbers too, and may go on with NaN or an empty cell. */
    private static boolean isMessage(String line) {
        Matcher start = START.matcher(line);
        if (!start.lookingAt()) return false;
        String[] cells = line.split(" *" + Pattern.quote(start.group(1)) + " *", -1);
        int width = cells.length;
        while (cells[width - 1].isEmpty()) width--;
        return !cells[2].matches("(?i)nan|inf")
                && (width % TRANSFORM == 0
                        || List.of(POINT, QUATERNION, POSE, FIX, IMU, POSE_WITH_COVARIANCE, ODOMETRY)
                                .contains(width));
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        if (!next(export)) throw export.error("holds no messages", "echo the topic again");
        Row row = export.row;
        int width = row.count();
        if (width % TRANSFORM == 0) return readTransforms(export);
        Columns columns = stamped(columns(row));
        ExportReader.Track track = export.track(columns, width);
        StampColumn stamp = new StampColumn(columns, TimeUnit.SECONDS, export.warnings);
        Set<String> frames = new LinkedHashSet<>();
        do {
            if (row.count() != width) throw incomplete(row);
            String frame = width == ODOMETRY ? link(row) : row.text(BODY - 1);
            frames.add(frame);
            if (export.mayBeAskedFor(frame)) track.add(stamp.read(row));
        } while (next(export));
        requireOne(frames, export);
        return track.finish();
    }

    /** A row of /tf is any number of transforms. The link to read is named {@code parent.child}. */
    private static SensorLog readTransforms(ExportReader export) throws IOException {
        Row row = export.row;
        Columns columns = stamped(pose(BODY + 1));
        ExportReader.Track track = export.track(columns, Integer.MAX_VALUE, TRANSFORM);
        StampColumn stamp = new StampColumn(columns, TimeUnit.SECONDS, export.warnings);
        Set<String> links = new LinkedHashSet<>();
        do {
            if (row.count() % TRANSFORM != 0) throw incomplete(row);
            for (; row.count() > 0; row.dropFirstCells(TRANSFORM)) {
                String link = link(row);
                links.add(link);
                if (export.mayBeAskedFor(link)) track.add(stamp.read(row));
            }
        } while (next(export));
        requireOne(links, export);
        return track.finish();
    }

    private static String link(Row row) {
        return row.text(BODY - 1) + "." + row.text(BODY);
    }

    /** Messages that name other frames are of another body or sensor. */
    private static void requireOne(Set<String> frames, ExportReader export) throws InputException {
        if (frames.stream().filter(export::mayBeAskedFor).count() != 1) throw export.noChoice(frames);
        if (frames.size() > 1) {
            export.warnings.add(LogCode.OTHER_BODIES, "left out the frames that ", LogSettings.BODY, " does not name");
        }
    }

    private static Columns columns(Row first) throws InputException {
        return switch (first.count()) {
            case POSE, POSE_WITH_COVARIANCE -> pose(BODY);
            case ODOMETRY -> pose(BODY + 1);
            case QUATERNION -> orientation();
            case IMU -> imu(first);
            case FIX ->
                new Columns()
                        .put(ColumnType.FIX_STATUS, BODY, "")
                        .put(ColumnType.LATITUDE.through(ColumnType.HEIGHT), BODY + 2, "")
                        .put(ColumnType.SIGMA_X, BODY + 5, Units.VARIANCE)
                        .put(ColumnType.SIGMA_Y, BODY + 9, Units.VARIANCE)
                        .put(ColumnType.SIGMA_Z, BODY + 13, Units.VARIANCE)
                        .put(ColumnType.COVARIANCE_TYPE, BODY + 14, "")
                        .as(Kind.POSITION);
            default ->
                throw first.error(
                        "the " + first.count() + " fields do not identify the ROS message's type",
                        List.of(
                                "name them with ",
                                LogSettings.COLUMNS,
                                ", such as sec,nanosec,_,x,y,z or sec,nanosec,_,wx,wy,wz"));
        };
    }

    private static Columns imu(Row first) {
        if (first.peek(RATE + 3) == -1) return orientation();
        Columns rates = new Columns().put(Kind.IMU.start(), RATE, "");
        return first.peek(ACCELERATION + 3) == -1
                ? rates.as(Kind.GYROSCOPE)
                : rates.put(Kind.IMU.rest, ACCELERATION, "");
    }

    private static Columns orientation() {
        return new Columns().put(Kind.QUATERNION.rest, BODY, "").as(Kind.QUATERNION);
    }

    private static Columns pose(int first) {
        return new Columns().put(ColumnType.X.through(ColumnType.QW), first, "");
    }

    private static Columns stamped(Columns columns) {
        return columns.put(ColumnType.TIME.through(ColumnType.NANOSECONDS), 0, "");
    }

    /** The command prints its notices among the rows. */
    private static boolean next(ExportReader export) throws IOException {
        while (export.next()) {
            Row row = export.row;
            if (row.count() > 1 && row.isNumber(0)) return true;
            if (!NOTICE.matcher(row.text()).matches()) throw incomplete(row);
            export.warnings.tally(
                    LogCode.SKIPPED_LINES, "line " + row.line(), "a notice of ros2 topic echo was skipped");
        }
        return false;
    }

    private static InputException incomplete(Row row) {
        return row.error("the row is no whole message like the first", "complete or remove the line");
    }
}
