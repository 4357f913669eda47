package org.sgal.io.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.Role;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Checks the numbers of each row, and makes a log's samples of them. */
public final class SampleCollector {
    /** 2000 °/s, where common gyroscopes saturate. */
    private static final double FASTEST_TURN = 35;

    private final Columns columns;
    private final Kind kind;
    private final boolean geodetic;
    private final Warnings warnings;
    private final TLongArrayList lines = new TLongArrayList();
    private final List<SGal3> poses = new ArrayList<>();

    /** Of a kind with no rotation: positions and their sigmas, or angular rates and accelerations. */
    private final List<Vector3> first = new ArrayList<>(), second = new ArrayList<>();

    public SampleCollector(Columns columns, Warnings warnings) {
        this.columns = columns;
        this.kind = Objects.requireNonNull(columns.kind());
        this.geodetic = columns.isGeodetic();
        this.warnings = warnings;
    }

    public int size() {
        return lines.size();
    }

    /** Counts a row in which the sensor had no measurement. */
    public void addGap(Row row) {
        warnings.tally(
                (geodetic ? "a row has no fix" : "tracking was lost in a frame") + ", so it was left out as a gap",
                "line " + row.line());
    }

    /** Whether a receiver marks the row as having no fix: by its status, by zeros, or by giving no numbers. */
    public boolean lacksFix(Row row, Columns.Reader reader) {
        if (!geodetic) return false;
        return reader.isBlank(row)
                || reader.hasNaN(row)
                || peek(row, Role.FIX_STATUS) < 0
                || (peek(row, Role.LATITUDE) == 0 && peek(row, Role.LONGITUDE) == 0);
    }

    private double peek(Row row, Role role) {
        int cell = columns.cell(role);
        return cell < 0 || cell >= row.count() ? Double.NaN : row.peek(cell);
    }

    /** Adds a row's values, as {@link Columns.Reader} gives them. */
    public void add(double[] values, Row row) throws InputException {
        lines.add(row.line());
        Vector3 start = Vector3.fromArray(values, 0);
        if (geodetic && !(Math.abs(start.x()) <= 90 && start.y() >= -180 && start.y() <= 360)) {
            throw row.error(
                    "the latitude and longitude are no place on Earth",
                    "give decimal degrees, or write the unit after each name, as in lat[1e-7 deg]");
        }
        if (kind.isInertial() && start.norm() > FASTEST_TURN) {
            warnings.tally(
                    "an angular rate is above 35 rad/s; if it is in degrees, write wx[deg/s] in the header",
                    "line " + row.line());
        }
        if (kind.isInertial() || kind == Kind.POSITION) {
            first.add(start);
            second.add(Vector3.fromArray(values, 3));
        } else {
            poses.add(SGal3.ofPose(rotation(values, row), start));
        }
    }

    /** The samples, given a stamp for each row that was added. */
    public Samples finish(long[] stamps) throws InputException {
        SampleOrder order = order(stamps);
        long[] rising = order.stamps();
        if (geodetic && kind != Kind.POSITION) {
            warnings.add("the fixes became metres east, north and up of the first, whose place on Earth is left out;"
                    + " the rotations were taken to be in those axes");
        }
        boolean heightsUnset = kind == Kind.POSITION
                && geodetic
                && columns.has(Role.HEIGHT)
                && first.stream().allMatch(fix -> fix.z() == 0);
        if (heightsUnset) warnings.add("all heights are zero, so the positions were read as planar");
        List<String> notes = warnings.toList();
        if (kind == Kind.IMU) return new Samples.Inertial(rising, order.arrange(first), order.arrange(second), notes);
        if (kind == Kind.GYROSCOPE) return new Samples.Rates(rising, order.arrange(first), notes);
        if (kind == Kind.POSITION) {
            List<Vector3> sigmas =
                    second.stream().anyMatch(sigma -> sigma.norm() > 0) ? order.arrange(second) : List.of();
            boolean planar = !columns.has(geodetic ? Role.HEIGHT : Role.Z) || heightsUnset;
            return new Samples.Positions(rising, order.arrange(first), sigmas, geodetic, planar, notes);
        }
        List<SGal3> arranged = order.arrange(poses);
        if (kind == Kind.PLANAR) return new Samples.PlanarPoses(rising, arranged, notes);
        if (columns.isPose()) return new Samples.Poses(rising, arranged, columns.isScalarFirst(), geodetic, notes);
        return new Samples.Orientations(
                rising, arranged.stream().map(SGal3::rotation).toList(), columns.isScalarFirst(), notes);
    }

    private SampleOrder order(long[] stamps) throws InputException {
        if (stamps.length == 0) {
            throw InputException.inFile(
                    warnings.file(),
                    "no row holds " + columns.content(),
                    "give a log from a time when the sensor " + (geodetic ? "had a fix" : "was tracking"));
        }
        SampleOrder order = new SampleOrder(stamps, i -> "line " + lines.get(i), warnings);
        if (order.size() >= stamps.length / 4.0) return order;
        if (order.size() == 1 && stamps[0] == 0) {
            throw InputException.inFile(
                    warnings.file(),
                    "all its " + stamps.length + " stamps are zero",
                    "have the driver set them, or name another column of times with --columns");
        }
        throw InputException.inFile(
                warnings.file(),
                "its " + stamps.length + " rows have only " + Messages.count(order.size(), "different stamp"),
                "save the stamps with all their digits, which spreadsheets round away");
    }

    private SO3 rotation(double[] values, Row row) throws InputException {
        return switch (kind) {
            case MATRIX -> fromMatrix(values, row);
            case ROTATION_VECTOR -> SO3.exp(Vector3.fromArray(values, 3));
            case EULER -> fromEuler(values);
            case ANGLES -> {
                checkAngles(values, row, "roll, pitch and yaw have no unit and were read as radians");
                yield SO3.ofRollPitchYaw(values[3], values[4], values[5]);
            }
            case PLANAR -> {
                checkAngles(values, row, "the yaw has no unit and was read as radians");
                yield SO3.ofRollPitchYaw(0, 0, values[3]);
            }
            default -> fromQuaternion(values, row);
        };
    }

    private SO3 fromQuaternion(double[] values, Row row) throws InputException {
        if (!Rotations.isUsable(values, 3)) throw row.error(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
        if (!Rotations.isNearUnit(values, 3)) warnings.tally(Rotations.NORMALIZED, "line " + row.line());
        Rotations.normalize(values, 3);
        return SO3.ofQuaternion(values[3], values[4], values[5], values[6]);
    }

    private SO3 fromEuler(double[] values) {
        SO3 rotation = SO3.IDENTITY;
        for (int k = 0; k < 3; k++) {
            int axis = columns.eulerOrder().charAt(k) - 'X';
            double[] turn = new double[3];
            turn[axis] = values[3 + axis];
            rotation = rotation.compose(SO3.exp(Vector3.fromArray(turn, 0)));
        }
        return rotation;
    }

    private void checkAngles(double[] values, Row row, String assumption) throws InputException {
        if (!columns.unit(Role.YAW).isEmpty()) return;
        if (lines.size() == 1) warnings.add(assumption);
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
