package org.sgal.io.internal.log.table;

import static org.sgal.io.internal.log.columns.ColumnType.AZ;
import static org.sgal.io.internal.log.columns.ColumnType.QW;
import static org.sgal.io.internal.log.columns.ColumnType.QX;
import static org.sgal.io.internal.log.columns.ColumnType.QY;
import static org.sgal.io.internal.log.columns.ColumnType.QZ;
import static org.sgal.io.internal.log.columns.ColumnType.TIME;
import static org.sgal.io.internal.log.columns.ColumnType.WX;
import static org.sgal.io.internal.log.columns.ColumnType.X;
import static org.sgal.io.internal.log.columns.ColumnType.Y;
import static org.sgal.io.internal.log.columns.ColumnType.Z;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.Vector3;

/** The known orders of columns, and the evidence by which a table without names is found to have one. */
final class Layouts {
    private static final List<ColumnType> XYZW = List.of(X, Y, Z, QX, QY, QZ, QW);
    private static final List<ColumnType> WXYZ = List.of(X, Y, Z, QW, QX, QY, QZ);
    private static final List<ColumnType> KITTI = Arrays.stream(
                    "R11 R12 R13 X R21 R22 R23 Y R31 R32 R33 Z".split(" ", -1))
            .map(ColumnType::valueOf)
            .toList();

    /** The most by which an IMU's median acceleration differs from gravity, as a fraction of gravity. */
    private static final double GRAVITY_TOLERANCE = 0.25;

    /** The range of the norm of the Earth's magnetic field, in gauss or normalized to 1. */
    private static final double MIN_FIELD = 0.2, MAX_FIELD = 1.1;

    private Layouts() {}

    /** The orders that the sample fits. Only those with the strongest kind of evidence are returned. */
    static List<Columns> fitting(LogTable table, boolean scalarFirst) {
        for (List<ColumnType> order : List.of(KITTI, scalarFirst ? WXYZ : XYZW, WX.through(AZ))) {
            List<Columns> found = new ArrayList<>();
            boolean indexed = table.startsWithIndex();
            if (indexed) addIfFits(found, table, place(order, 1, 2));
            // A counter before a date can be nothing but an index.
            if (!found.isEmpty() && !(table.sample().get(0).peek(1) < StampUnits.FIRST_DATE)) return found;
            // A lone counter before a matrix is an index, since KITTI's stamps come in a file of their own.
            boolean counter =
                    indexed && (order.equals(KITTI) || table.sample().get(0).length(0) == 0);
            addIfFits(found, table, place(order, counter ? -1 : 0, 1));
            if (found.isEmpty() && (order.equals(KITTI) || table.width() == order.size())) {
                addIfFits(found, table, place(order, -1, 0));
            }
            if (!found.isEmpty()) return found;
        }
        return List.of();
    }

    /** TUM's order, whatever the numbers are. */
    static Columns tum(boolean scalarFirst) {
        return place(scalarFirst ? WXYZ : XYZW, 0, 1);
    }

    /** A stamp, a position and three angles, whatever the numbers are. */
    static Columns poseWithAngles() {
        return place(X.through(Z), 0, 1).put(Kind.NUMBERED_ANGLES.rest, 4, "").as(Kind.NUMBERED_ANGLES);
    }

    /** A stamp and a quaternion, whatever the numbers are. */
    static Columns orientations() {
        return place(QX.through(QW), 0, 1).as(Kind.QUATERNION);
    }

    /** Whether most rows of the sample have a rotation, or gravity, where these columns expect it. */
    static boolean fits(LogTable table, Columns columns) {
        Kind kind = columns.kind();
        return kind != null && mostRows(table, columns, kind::isPlausible);
    }

    /** Rows of zeros, which trackers write for lost frames, do not count. */
    private static boolean mostRows(LogTable table, Columns columns, Predicate<double[]> test) {
        if (columns.lastCell() >= table.width()) return false;
        Columns.Reader reader = columns.reader();
        double[] values = new double[Columns.MOST_VALUES];
        int balance = 0;
        for (Row row : table.sample()) {
            boolean complete = columns.lastCell() < row.count();
            if (complete) reader.peek(row, values);
            if (complete && isZero(values)) continue;
            balance += complete && test.test(values) ? 1 : -1;
        }
        return balance > 0;
    }

    static boolean isZero(double[] values) {
        for (double value : values) {
            if (value != 0) return false;
        }
        return true;
    }

    private static void addIfFits(List<Columns> found, LogTable table, Columns columns) {
        if (columns.kind() == Kind.IMU ? isTypicalImu(table, columns) : fits(table, columns)) {
            found.add(columns);
        }
    }

    /** The median acceleration is near gravity. Many quantities are, so the median rate must be below a turn a second. */
    private static boolean isTypicalImu(LogTable table, Columns columns) {
        double gravity = LogBuilder.STANDARD_GRAVITY, margin = GRAVITY_TOLERANCE * gravity;
        return mostRows(table, columns, values -> Vector3.fromArray(values, 3).norm() >= gravity - margin)
                && mostRows(
                        table, columns, values -> Vector3.fromArray(values, 3).norm() <= gravity + margin)
                && mostRows(
                        table, columns, values -> Vector3.fromArray(values, 0).norm() < 2 * Math.PI)
                && !startsWithMagnetometer(table, columns);
    }

    /** Whether the supposed rates look like the Earth's field, and the vector after the accelerations like rates. */
    private static boolean startsWithMagnetometer(LogTable table, Columns imu) {
        double[] next = middleNorms(table, imu.cell(AZ) + 1);
        return isField(middleNorms(table, imu.cell(WX))) && !isField(next) && next[1] > 0 && next[1] < 2 * Math.PI;
    }

    /** A field's norm is as steady as that of gravity, however the sensor turns. */
    private static boolean isField(double[] norms) {
        double gauss = norms[1] < 1e-4 * MAX_FIELD ? 1e4 * norms[1] : norms[1];
        return gauss > MIN_FIELD && gauss < MAX_FIELD && norms[0] > (1 - GRAVITY_TOLERANCE) * norms[1];
    }

    /** The first and last decile of the norm of three cells, or NaN if the rows lack them. */
    private static double[] middleNorms(LogTable table, int cell) {
        double[] norms = table.sample().stream()
                .mapToDouble(row -> cell + 2 < row.count()
                        ? Math.hypot(Math.hypot(row.peek(cell), row.peek(cell + 1)), row.peek(cell + 2))
                        : Double.NaN)
                .sorted()
                .toArray();
        return new double[] {norms[norms.length / 10], norms[norms.length - 1 - norms.length / 10]};
    }

    private static Columns place(List<ColumnType> order, int timeCell, int firstCell) {
        Columns columns = new Columns();
        if (timeCell >= 0) columns.put(TIME, timeCell, "");
        for (int k = 0; k < order.size(); k++) columns.put(order.get(k), firstCell + k, "");
        return columns;
    }
}
