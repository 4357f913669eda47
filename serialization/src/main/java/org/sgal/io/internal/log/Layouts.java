package org.sgal.io.internal.log;

import static org.sgal.io.internal.log.Role.AZ;
import static org.sgal.io.internal.log.Role.QW;
import static org.sgal.io.internal.log.Role.QX;
import static org.sgal.io.internal.log.Role.QY;
import static org.sgal.io.internal.log.Role.QZ;
import static org.sgal.io.internal.log.Role.TIME;
import static org.sgal.io.internal.log.Role.WX;
import static org.sgal.io.internal.log.Role.X;
import static org.sgal.io.internal.log.Role.Y;
import static org.sgal.io.internal.log.Role.Z;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.io.internal.log.Columns.Kind;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;

/** The known orders of columns, and the tests by which a table without names is seen to have one. */
final class Layouts {
    private static final List<Role> XYZW = List.of(X, Y, Z, QX, QY, QZ, QW);
    private static final List<Role> WXYZ = List.of(X, Y, Z, QW, QX, QY, QZ);
    private static final List<Role> KITTI = Arrays.stream("R11 R12 R13 X R21 R22 R23 Y R31 R32 R33 Z".split(" ", -1))
            .map(Role::valueOf)
            .toList();

    /** The range of an accelerometer's norm, in m/s², in which most of a log on Earth stays. */
    private static final double LEAST_FORCE = 4, MOST_FORCE = 25;

    private static final double ORTHONORMAL_TOLERANCE = 0.02;

    private Layouts() {}

    /** The orders that the sample fits. Only those of the most telling kind are returned. */
    static List<Columns> fitting(LogTable table, boolean scalarFirst) {
        for (List<Role> order : List.of(KITTI, scalarFirst ? WXYZ : XYZW, WX.through(AZ))) {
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

    /** A stamp and a quaternion, whatever the numbers are. */
    static Columns orientations() {
        return place(QX.through(QW), 0, 1).as(Kind.QUATERNION);
    }

    /** Whether most rows of the sample have a rotation, or gravity, where these columns expect it. */
    static boolean fits(LogTable table, Columns columns) {
        Kind kind = columns.kind();
        if (kind == null || columns.lastCell() >= table.width()) return false;
        Columns.Reader reader = columns.reader();
        double[] values = new double[Columns.MOST_VALUES];
        int plausible = 0;
        for (Row row : table.sample()) {
            if (columns.lastCell() >= row.count()) continue;
            reader.peek(row, values);
            if (isPlausible(kind, values)) plausible++;
        }
        return 2 * plausible > table.sample().size();
    }

    static boolean isPlausible(Kind kind, double[] values) {
        return switch (kind) {
            case QUATERNION -> Rotations.isNearUnit(values, 3);
            case MATRIX -> isOrthonormal(values);
            case IMU -> dot(values, 3, 3) >= LEAST_FORCE * LEAST_FORCE && dot(values, 3, 3) <= MOST_FORCE * MOST_FORCE;
            default -> true;
        };
    }

    private static boolean isOrthonormal(double[] values) {
        for (int a = 3; a < 12; a += 3) {
            for (int b = a; b < 12; b += 3) {
                if (!(Math.abs(dot(values, a, b) - (a == b ? 1 : 0)) <= ORTHONORMAL_TOLERANCE)) return false;
            }
        }
        return true;
    }

    private static double dot(double[] values, int a, int b) {
        return values[a] * values[b] + values[a + 1] * values[b + 1] + values[a + 2] * values[b + 2];
    }

    private static void addIfFits(List<Columns> found, LogTable table, Columns columns) {
        if (fits(table, columns)) found.add(columns);
    }

    private static Columns place(List<Role> order, int timeCell, int firstCell) {
        Columns columns = new Columns();
        if (timeCell >= 0) columns.put(TIME, timeCell, "");
        for (int k = 0; k < order.size(); k++) columns.put(order.get(k), firstCell + k, "");
        return columns;
    }
}
