package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.text.Row;

/** The kinds of line. Each has its ids, then a value or a measurement, then for an edge its information. */
enum Tag {
    EDGE_SE2("EDGE_SE2", 2, Layout.XY_HEADING),
    EDGE_SE3("EDGE_SE3:QUAT", 2, Layout.XYZ_QUATERNION),
    EDGE_SGAL3("EDGE_SGAL3", 2, Layout.FRAME),
    EDGE_SE2_XY("EDGE_SE2_XY", 2, Layout.XY),
    EDGE_SE3_TRACKXYZ("EDGE_SE3_TRACKXYZ", 3, Layout.XYZ),
    EDGE_SE3_PRIOR("EDGE_SE3_PRIOR", 2, Layout.XYZ_QUATERNION),
    VERTEX_SE2("VERTEX_SE2", 1, Layout.XY_HEADING),
    VERTEX_SE3("VERTEX_SE3:QUAT", 1, Layout.XYZ_QUATERNION),
    VERTEX_SGAL3("VERTEX_SGAL3", 1, Layout.FRAME),
    VERTEX_XY("VERTEX_XY", 1, Layout.XY),
    VERTEX_TRACKXYZ("VERTEX_TRACKXYZ", 1, Layout.XYZ),
    PARAMS_SE3OFFSET("PARAMS_SE3OFFSET", 1, Layout.XYZ_QUATERNION),
    FIX("FIX", 1, Layout.NONE),
    TORO_EDGE2("EDGE2", 2, Layout.XY_HEADING),
    TORO_EDGE3("EDGE3", 2, Layout.XYZ_ROLL_PITCH_YAW),
    TORO_VERTEX2("VERTEX2", 1, Layout.XY_HEADING),
    TORO_VERTEX3("VERTEX3", 1, Layout.XYZ_ROLL_PITCH_YAW),
    TORO_EQUIV("EQUIV", 2, Layout.NONE);

    private static final Tag[] ALL = values();

    final String text;
    final int ids;
    final Layout layout;

    /** The rows of an edge's information matrix, or 0 for any other line. */
    final int dimension;

    Tag(String text, int ids, Layout layout) {
        this.text = text;
        this.ids = ids;
        this.layout = layout;
        this.dimension = text.startsWith("EDGE") ? layout.components().count() : 0;
    }

    static @Nullable Tag of(Row row, int cell) {
        for (Tag tag : ALL) {
            if (row.isWord(cell, tag.text)) return tag;
        }
        if (row.isWord(cell, "VERTEX")) return TORO_VERTEX2;
        return row.isWord(cell, "EDGE") ? TORO_EDGE2 : null;
    }

    /** The cells before the information, the tag among them. */
    int leadingCells() {
        return 1 + ids + layout.numbers;
    }

    int informationCells() {
        return dimension * (dimension + 1) / 2;
    }

    int cells() {
        return leadingCells() + informationCells();
    }

    /** Whether an edge's second vertex is a point. */
    boolean seesPoint() {
        return this == EDGE_SE2_XY || this == EDGE_SE3_TRACKXYZ;
    }

    /** Whether an edge's last id names a sensor offset. */
    boolean hasOffset() {
        return this == EDGE_SE3_TRACKXYZ || this == EDGE_SE3_PRIOR;
    }
}
