package org.sgal.io.internal.log.columns;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.PoseReading;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.AngleConvention;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Checks the numbers of each row of a table, and passes them to a {@link LogBuilder}. */
public final class SampleCollector {
    private static final Pattern OTHER_DATUM =
            Pattern.compile("(?i)(?:lat/lon/height|datum) *[:=] *(?!WGS.?(?:19)?84)(\\w+)");

    private final Columns columns;
    private final Kind kind;
    private final boolean geodetic;
    private final boolean pose;
    private final AngleConvention convention;
    private final Warnings warnings;
    private final LogBuilder log;

    public SampleCollector(Columns columns, LogOptions options, Warnings warnings) {
        this.columns = columns;
        this.kind = Objects.requireNonNull(columns.kind());
        this.geodetic = columns.isGeodetic();
        this.pose = columns.isPose();
        convention = options.angles()
                .map(AngleConvention::new)
                .orElse(Objects.requireNonNullElse(columns.convention(), AngleConvention.ROLL_PITCH_YAW));
        this.warnings = warnings;
        log = new LogBuilder(
                warnings,
                "line",
                List.of(
                        "save the stamps with all their digits, which spreadsheets round away, or name another column of times with ",
                        LogSettings.COLUMNS),
                List.of("name the columns like ax[g], in the header or with ", LogSettings.COLUMNS));
        log.readAs(options.reading().orElse(columns.isScalarFirst() ? PoseReading.WXYZ : PoseReading.XYZW));
        if (kind == Kind.PLANAR || (kind == Kind.POSITION && !columns.has(geodetic ? ColumnType.HEIGHT : ColumnType.Z)))
            log.planar();
    }

    public int size() {
        return log.size();
    }

    /** Counts a row in which the sensor had no measurement. */
    public void addGap(Row row) {
        String missing = !geodetic
                ? "valid measurement"
                : lacksHeight(row) && Math.abs(peek(row, ColumnType.LATITUDE)) > 0 ? "height" : "fix";
        log.skip(row.line(), "has no " + missing);
    }

    /** Counts a row that a column marks as invalid. */
    public void addInvalid(Row row, String column) {
        log.skip(row.line(), "is marked as invalid in the column " + Messages.quote(column));
    }

    /** Counts a height that stays above sea level. */
    public static void warnOfSeaLevel(Warnings warnings, long line) {
        warnings.tally(
                LogCode.GEOID_HEIGHT, "line " + line, "a height has no geoid separation, so it stays above sea level");
    }

    /** Reports the datum that a comment states, unless it is WGS 84. */
    public static void checkDatum(Warnings warnings, String comment, long line) {
        Matcher datum = OTHER_DATUM.matcher(comment);
        if (datum.find()) warnOfDatum(warnings, datum.group(1), line);
    }

    public static void warnOfDatum(Warnings warnings, String datum, long line) {
        warnings.tally(
                LogCode.OTHER_DATUM, "line " + line, "the datum " + Messages.quote(datum) + " was read as WGS 84");
    }

    /** Whether a receiver marks the row as having no fix: by its status, by zeros, or by giving no numbers. */
    public boolean lacksFix(Row row, Columns.Reader reader) {
        if (!geodetic) return false;
        return reader.isBlank(row)
                || reader.hasNaN(row)
                || lacksHeight(row)
                || peek(row, ColumnType.FIX_STATUS) < 0
                || (peek(row, ColumnType.LATITUDE) == 0 && peek(row, ColumnType.LONGITUDE) == 0);
    }

    private boolean lacksHeight(Row row) {
        return columns.has(ColumnType.HEIGHT) && Columns.isUnknown(row, columns.cell(ColumnType.HEIGHT));
    }

    private double peek(Row row, ColumnType type) {
        int cell = columns.cell(type);
        return cell < 0 || cell >= row.count() ? Double.NaN : row.isWord(cell, "FALSE") ? 0 : row.peek(cell);
    }

    /** Adds a row's values, as {@link Columns.Reader} gives them. */
    public LogBuilder add(long stampNanos, double[] values, Row row) throws InputException {
        log.add(stampNanos, row.line());
        Vector3 start = Vector3.fromArray(values, 0);
        if (kind.isInertial()) {
            log.angularRate(start);
            if (kind == Kind.IMU) log.acceleration(Vector3.fromArray(values, 3));
        } else if (kind == Kind.POSITION) {
            if (geodetic) log.fix(fix(start, row));
            else log.position(start);
            if (peek(row, ColumnType.COVARIANCE_TYPE) != 0) log.sigmas(LogBuilder.knownSigmas(values, 3));
            addVelocity(values, row);
        } else if (geodetic) {
            log.fix(fix(start, row)).orientation(rotation(values, row));
        } else if (pose && kind.hasThreeAngles() && kind != Kind.NUMBERED_ANGLES) {
            log.pose(start, angles(values, row), convention);
        } else if (pose) {
            log.pose(SGal3.ofPose(rotation(values, row), start));
        } else {
            log.orientation(rotation(values, row));
        }
        return log;
    }

    /** Adds an IMU sample whose acceleration has a stamp of its own. */
    public void addImu(long rateStamp, long accelerationStamp, double[] values, Row row) {
        log.add(rateStamp, row.line()).angularRate(Vector3.fromArray(values, 0));
        log.accelerationAt(accelerationStamp, Vector3.fromArray(values, 3));
    }

    public SensorLog finish() throws InputException {
        return log.build();
    }

    private void addVelocity(double[] values, Row row) {
        if (Double.isNaN(values[6] + values[7]) || peek(row, ColumnType.VELOCITY_VALID) == 0) return;
        boolean horizontal = Double.isNaN(values[8]);
        Vector3 velocity = Vector3.of(values[6], values[7], horizontal ? 0 : values[8]);
        log.velocity(new PositionLog.Velocity(velocity, LogBuilder.knownSigmas(values, 9), horizontal));
    }

    /** The point of a row's latitude, longitude and height. */
    public static GeodeticPoint fix(Vector3 numbers, Row row) throws InputException {
        try {
            return new GeodeticPoint(numbers.x(), numbers.y(), numbers.z());
        } catch (IllegalArgumentException e) {
            throw row.error(
                    "the latitude or longitude is out of range",
                    "give decimal degrees, or write the unit after each name, as in lat[1e-7 deg] or lat[ddmm]");
        }
    }

    private SO3 rotation(double[] values, Row row) throws InputException {
        return switch (kind) {
            case MATRIX -> fromMatrix(values, row);
            case ANGLES, XYZ_ANGLES, NUMBERED_ANGLES -> convention.rotation(angles(values, row));
            case PLANAR -> {
                checkAngles(values, row, "the yaw has no unit and was read as radians");
                yield SO3.ofRollPitchYaw(0, 0, values[3]);
            }
            default -> fromQuaternion(values, row);
        };
    }

    private SO3 fromQuaternion(double[] values, Row row) throws InputException {
        SO3 rotation = log.rotation(values, 3, row.line());
        if (rotation == null) throw row.error(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
        return rotation;
    }

    private Vector3 angles(double[] values, Row row) throws InputException {
        checkAngles(
                values,
                row,
                (kind == Kind.ANGLES ? "roll, pitch and yaw" : "the angles")
                        + " have no unit and were read as radians");
        Vector3 angles = Vector3.fromArray(values, 3);
        return kind == Kind.NUMBERED_ANGLES ? convention.byAxis(angles) : angles;
    }

    private void checkAngles(double[] values, Row row, String assumption) throws InputException {
        if (!columns.unit(kind.rest.getLast()).isEmpty()) return;
        // A rotation vector is in radians by definition.
        if (size() == 1 && (kind == Kind.PLANAR || !convention.equals(AngleConvention.ROTATION_VECTOR)))
            warnings.add(LogCode.ASSUMED_ANGLE_UNIT, assumption);
        for (int k = 3; k < 3 + kind.rest.size(); k++) {
            if (Math.abs(values[k]) > 2.01 * Math.PI) {
                throw row.error("an angle with no unit is above 2π", "write [deg] or [rad] after each angle's name");
            }
        }
    }

    private static SO3 fromMatrix(double[] values, Row row) throws InputException {
        if (!Kind.MATRIX.isPlausible(values)) {
            throw row.error("the 3×3 matrix is far from a rotation", "correct or remove the line");
        }
        try {
            return SO3.ofMatrix(DMatrixRMaj.wrap(3, 3, Arrays.copyOfRange(values, 3, 12)));
        } catch (IllegalArgumentException e) {
            throw row.error("the 3×3 matrix is a reflection", "check for a mirrored axis or swapped columns");
        }
    }
}
