package org.sgal.solvers.internal.initialize;

import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.variable.Masks;

/**
 * A group of a frame's entries that composition on the right maps linearly to itself. In space it is one row of {@code [C
 * v r]}. In the plane it is {@code [cos sin x y]}, which keeps a relaxed rotation free of shear.
 */
enum Slice {
    X(0),
    Y(1),
    Z(2),
    PLANE(0);

    private final int axis;

    Slice(int axis) {
        this.axis = axis;
    }

    int length() {
        return this == PLANE ? 4 : 5;
    }

    /** The mask of the part of a frame that a slot belongs to. */
    int part(int slot) {
        if (this == PLANE) {
            return slot < 2 ? Masks.ROTATION : Masks.POSITION;
        }
        return slot < 3 ? Masks.ROTATION : slot == 3 ? Masks.VELOCITY : Masks.POSITION;
    }

    /** The world's axis of a slot that holds a velocity or a position. */
    int axis(int slot) {
        return this == PLANE ? slot - 2 : axis;
    }

    double[] of(SGal3 frame) {
        Vector3 row = frame.rotation().row(axis), r = frame.position();
        return this == PLANE
                ? new double[] {row.x(), -row.y(), r.x(), r.y()}
                : new double[] {row.x(), row.y(), row.z(), frame.velocity().get(axis), r.get(axis)};
    }

    /** The row-major matrix that maps the slice of F to that of F Z. F's velocity acts over the elapsed time. */
    double[] composing(SGal3 z, double elapsed) {
        Vector3 v = z.velocity(), r = z.position();
        SO3 inverse = z.rotation().inverse();
        Vector3 a = inverse.row(0);
        if (this == PLANE) {
            return new double[] {a.x(), -a.y(), 0, 0, a.y(), a.x(), 0, 0, r.x(), -r.y(), 1, 0, r.y(), r.x(), 0, 1};
        }
        double[] matrix = new double[25];
        Vector3[] rows = {a, inverse.row(1), inverse.row(2), v, r};
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(rows[row].toArray(), 0, matrix, 5 * row, 3);
        }
        matrix[5 * 3 + 3] = matrix[5 * 4 + 4] = 1;
        matrix[5 * 4 + 3] = elapsed;
        return matrix;
    }

    /** Writes the entries of a 3×3 rotation matrix that a slice holds. */
    void writeRotation(double[] slice, double[] matrix) {
        if (this == PLANE) {
            matrix[0] = matrix[4] = slice[0];
            matrix[3] = slice[1];
            matrix[1] = -slice[1];
            matrix[8] = Math.hypot(slice[0], slice[1]);
        } else {
            System.arraycopy(slice, 0, matrix, 3 * axis, 3);
        }
    }
}
