package org.sgal.io.internal.log.table;

import java.util.List;
import org.sgal.io.InputException;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.Columns.Kind;

/**
 * Detects a table without names whose quaternion comes before the position. Near the origin, w and the position look
 * like TUM's quaternion, and further out like an IMU's gravity. All rows count, since a log may start at rest.
 */
final class QuaternionFirst {
    /** A true quaternion is off unit length by its rounding alone, and so by this factor less than four other numbers. */
    private static final double CLEARLY_CLOSER = 10;

    /** The most that a quaternion is off without a warning. */
    private static final double TOLERANCE = 0.01;

    /** Sums of squares round by less than this. */
    private static final double ROUNDING = 1e-12;

    private final Kind kind;
    private double leadingError;
    private double assumedError;

    QuaternionFirst(Kind kind) {
        this.kind = kind;
    }

    /** Takes a row's numbers after its stamp, in the file's order. */
    void add(double[] values) {
        leadingError += error(values, 0) + ROUNDING;
        assumedError += kind == Kind.QUATERNION ? Math.min(error(values, 3), TOLERANCE) : TOLERANCE;
    }

    void refuseIfDetected(String file) throws InputException {
        if (CLEARLY_CLOSER * leadingError >= assumedError) return;
        throw InputException.of(
                file,
                0,
                "the first four numbers after the stamp are a unit quaternion, which no known order has there",
                List.of(
                        "name the columns in a header or with ",
                        LogSettings.COLUMNS,
                        ", such as t,qx,qy,qz,qw,x,y,z or t,qw,qx,qy,qz,x,y,z"));
    }

    private static double error(double[] values, int first) {
        double squares = 0;
        for (int k = first; k < first + 4; k++) squares += values[k] * values[k];
        return Math.abs(Math.sqrt(squares) - 1);
    }
}
