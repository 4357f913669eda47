package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.io.internal.text.Row;

/**
 * The kinds of line. An edge has its vertices' ids, its offsets' ids, a switch's id or a mixture's weight if it is
 * robust, its measurement, and then its information.
 */
enum Tag {
    EDGE_SE2("EDGE_SE2", Purpose.RELATIVE_POSE, ValueFormat.XY_HEADING),
    EDGE_SE3("EDGE_SE3:QUAT", Purpose.RELATIVE_POSE, ValueFormat.XYZ_QUATERNION),
    VERTEX_SE2("VERTEX_SE2", Purpose.VERTEX, ValueFormat.XY_HEADING),
    VERTEX_SE3("VERTEX_SE3:QUAT", Purpose.VERTEX, ValueFormat.XYZ_QUATERNION),
    VERTEX_XY("VERTEX_XY", Purpose.VERTEX, ValueFormat.XY),
    VERTEX_TRACKXYZ("VERTEX_TRACKXYZ", Purpose.VERTEX, ValueFormat.XYZ),
    EDGE_SE2_XY("EDGE_SE2_XY", Purpose.LANDMARK, ValueFormat.XY),
    EDGE_SE3_TRACKXYZ("EDGE_SE3_TRACKXYZ", Purpose.LANDMARK, ValueFormat.XYZ, 1),
    EDGE_BEARING_SE2_XY("EDGE_BEARING_SE2_XY", Purpose.POLAR, ValueFormat.BEARING),
    EDGE_SE2_POINTXY_OFFSET("EDGE_SE2_POINTXY_OFFSET", Purpose.LANDMARK, ValueFormat.XY, 1),
    EDGE_SE2_OFFSET("EDGE_SE2_OFFSET", Purpose.RELATIVE_POSE, ValueFormat.XY_HEADING, 2),
    EDGE_SE3_OFFSET("EDGE_SE3_OFFSET", Purpose.RELATIVE_POSE, ValueFormat.XYZ_QUATERNION, 2),
    EDGE_POINTXY("EDGE_POINTXY", Purpose.POINT_DIFFERENCE, ValueFormat.XY),
    EDGE_POINTXYZ("EDGE_POINTXYZ", Purpose.POINT_DIFFERENCE, ValueFormat.XYZ),
    EDGE_PRIOR_SE2("EDGE_PRIOR_SE2", Purpose.POSE_PRIOR, ValueFormat.XY_HEADING),
    EDGE_SE3_PRIOR("EDGE_SE3_PRIOR", Purpose.POSE_PRIOR, ValueFormat.XYZ_QUATERNION, 1),
    EDGE_PRIOR_SE2_XY("EDGE_PRIOR_SE2_XY", Purpose.POSITION_PRIOR, ValueFormat.XY),
    EDGE_SE3_XYZ_PRIOR("EDGE_SE3_XYZ_PRIOR", Purpose.POSITION_PRIOR, ValueFormat.XYZ, 1),
    EDGE_PRIOR_XY("EDGE_PRIOR_XY", Purpose.POINT_PRIOR, ValueFormat.XY),
    EDGE_POINTXYZ_PRIOR("EDGE_POINTXYZ_PRIOR", Purpose.POINT_PRIOR, ValueFormat.XYZ),
    PARAMS_SE2OFFSET("PARAMS_SE2OFFSET", Purpose.OFFSET, ValueFormat.XY_HEADING),
    PARAMS_SE3OFFSET("PARAMS_SE3OFFSET", Purpose.OFFSET, ValueFormat.XYZ_QUATERNION),
    FIX("FIX", Purpose.FIX, ValueFormat.NONE),
    ROBOTLASER1("ROBOTLASER1", Purpose.ATTACHMENT, ValueFormat.NONE),
    VERTEX_TAG("VERTEX_TAG", Purpose.ATTACHMENT, ValueFormat.NONE),
    VERTEX_ELLIPSE("VERTEX_ELLIPSE", Purpose.ATTACHMENT, ValueFormat.NONE),

    VERTEX_SGAL3("VERTEX_SGAL3", Purpose.VERTEX, ValueFormat.FRAME),
    EDGE_SGAL3("EDGE_SGAL3", Purpose.BETWEEN, ValueFormat.FRAME),

    TORO_EDGE2("EDGE2", Purpose.RELATIVE_POSE, ValueFormat.XY_HEADING),
    TORO_EDGE3("EDGE3", Purpose.RELATIVE_POSE, ValueFormat.XYZ_ROLL_PITCH_YAW),
    TORO_VERTEX2("VERTEX2", Purpose.VERTEX, ValueFormat.XY_HEADING),
    TORO_VERTEX3("VERTEX3", Purpose.VERTEX, ValueFormat.XYZ_ROLL_PITCH_YAW),
    TORO_EQUIV("EQUIV", Purpose.EQUIVALENCE, ValueFormat.NONE),

    GTSAM_ODOMETRY("ODOMETRY", Purpose.RELATIVE_POSE, ValueFormat.XY_HEADING),
    GTSAM_LANDMARK("LANDMARK", Purpose.LANDMARK, ValueFormat.XY),
    GTSAM_LANDMARK2("LANDMARK2", Purpose.LANDMARK, ValueFormat.XY),
    GTSAM_BR("BR", Purpose.POLAR, ValueFormat.BEARING_RANGE),

    HDL_PRIORXY("EDGE_SE3_PRIORXY", Purpose.POSITION_PRIOR, ValueFormat.XY),
    HDL_PRIORXYZ("EDGE_SE3_PRIORXYZ", Purpose.POSITION_PRIOR, ValueFormat.XYZ),
    HDL_PRIORQUAT("EDGE_SE3_PRIORQUAT", Purpose.ROTATION_PRIOR, ValueFormat.QUATERNION_W_FIRST),
    HDL_PRIORVEC("EDGE_SE3_PRIORVEC", Purpose.DIRECTION_PRIOR, ValueFormat.TWO_DIRECTIONS),
    VERTEX_PLANE("VERTEX_PLANE", Purpose.PLANE, ValueFormat.PLANE_AND_COLOUR),
    HDL_PLANE("EDGE_SE3_PLANE", Purpose.PLANE_PRIOR, ValueFormat.PLANE),

    VERTEX_SWITCH("VERTEX_SWITCH", Purpose.SWITCH, ValueFormat.NUMBER),
    EDGE_SWITCH_PRIOR("EDGE_SWITCH_PRIOR", Purpose.SWITCH_PRIOR, ValueFormat.NUMBER_AND_WEIGHT),
    EDGE_SE2_SWITCHABLE("EDGE_SE2_SWITCHABLE", Purpose.SWITCHABLE, ValueFormat.XY_HEADING),
    EDGE_SE3_SWITCHABLE("EDGE_SE3_SWITCHABLE", Purpose.SWITCHABLE, ValueFormat.XYZ_QUATERNION),
    EDGE_SE2_MAXMIX("EDGE_SE2_MAXMIX", Purpose.MAX_MIXTURE, ValueFormat.XY_HEADING),
    EDGE_SE3_MAXMIX("EDGE_SE3_MAXMIX", Purpose.MAX_MIXTURE, ValueFormat.XYZ_QUATERNION);

    /** What a line stands for. */
    enum Purpose {
        VERTEX(0),
        OFFSET(0),
        FIX(0),
        EQUIVALENCE(0),
        /** Data that g2o keeps with a vertex and does not optimize. */
        ATTACHMENT(0),
        PLANE(0),
        SWITCH(0),
        SWITCH_PRIOR(0),
        POSE_PRIOR(1),
        /** The position of a pose. */
        POSITION_PRIOR(1),
        POINT_PRIOR(1),
        ROTATION_PRIOR(1),
        DIRECTION_PRIOR(1),
        /** A fixed plane as a pose sees it. */
        PLANE_PRIOR(1),
        RELATIVE_POSE(2),
        SWITCHABLE(2),
        MAX_MIXTURE(2),
        BETWEEN(2),
        LANDMARK(2),
        /** A planar point's bearing, perhaps with its range. */
        POLAR(2),
        POINT_DIFFERENCE(2);

        /** The vertices that an edge joins, or 0 for any other line. */
        final int vertices;

        Purpose(int vertices) {
            this.vertices = vertices;
        }
    }

    private static final Tag[] ALL = values();

    final String text;
    final Purpose purpose;
    final ValueFormat format;
    final int offsets;
    final int ids;

    /** The rows of an edge's information matrix, or 0 for any other line. */
    final int dimension;

    Tag(String text, Purpose purpose, ValueFormat format) {
        this(text, purpose, format, 0);
    }

    Tag(String text, Purpose purpose, ValueFormat format, int offsets) {
        this.text = text;
        this.purpose = purpose;
        this.format = format;
        this.offsets = offsets;
        this.ids = Math.max(purpose.vertices, 1)
                + offsets
                + (purpose == Purpose.SWITCHABLE || purpose == Purpose.PLANE_PRIOR ? 1 : 0);
        this.dimension = purpose == Purpose.POLAR
                ? format.numbers
                : purpose.vertices > 0 ? format.components().count() : 0;
    }

    /** The cell's tag. This may split the whole row. */
    static @Nullable Tag of(Row row, int cell) {
        for (Tag tag : ALL) {
            if (row.isWord(cell, tag.text)) return tag;
        }
        if (row.isWord(cell, "VERTEX")) return TORO_VERTEX2;
        if (row.isWord(cell, "EDGE")) return TORO_EDGE2;
        // Early g2o wrote these two with angles, and RTAB-Map writes the edge with a quaternion.
        if (row.isWord(cell, "VERTEX_SE3")) return TORO_VERTEX3.fills(row, cell) ? TORO_VERTEX3 : VERTEX_SE3;
        if (row.isWord(cell, "EDGE_SE3")) return TORO_EDGE3.fills(row, cell) ? TORO_EDGE3 : EDGE_SE3;
        return null;
    }

    private boolean fills(Row row, int firstCell) {
        int found = row.splitUpTo(Integer.MAX_VALUE) - firstCell;
        return found == cells() || found == leadingCells();
    }

    /** The cell at which the value or the measurement starts. */
    int firstNumber() {
        return 1 + ids + (purpose == Purpose.MAX_MIXTURE ? 1 : 0);
    }

    /** The cells before the information, the tag among them. */
    int leadingCells() {
        return firstNumber() + format.numbers;
    }

    int informationCells() {
        return hasSigmas() ? dimension : dimension * (dimension + 1) / 2;
    }

    /** Whether a standard deviation for each row stands in place of the matrix. */
    boolean hasSigmas() {
        return this == GTSAM_BR;
    }

    /** Whether the point is numbered apart from the poses, so that it may have the id of one. */
    boolean hasOwnPointIds() {
        return this == GTSAM_LANDMARK || this == GTSAM_LANDMARK2 || this == GTSAM_BR;
    }

    int cells() {
        return leadingCells() + informationCells();
    }

    /** What an edge needs its first (0) or its second (1) vertex to be. */
    Components needs(int end) {
        if (this == HDL_PRIORXY) return Components.POSE;
        return switch (purpose) {
            case LANDMARK, POSITION_PRIOR ->
                end == 1 ? format.components() : dimension == 2 ? Components.PLANAR : Components.POSE;
            case POLAR -> end == 1 ? Components.PLANAR_POINT : Components.PLANAR;
            case ROTATION_PRIOR, DIRECTION_PRIOR, PLANE_PRIOR -> Components.POSE;
            default -> format.components();
        };
    }

    /** The line that defines this edge's offsets. */
    Tag offsetTag() {
        return needs(0).equals(Components.PLANAR) ? PARAMS_SE2OFFSET : PARAMS_SE3OFFSET;
    }

    /** Whether the line names an offset that g2o's error function does not use. */
    boolean ignoresOffset() {
        return this == EDGE_SE3_XYZ_PRIOR || this == EDGE_SE2_POINTXY_OFFSET;
    }

    /** Whether programs disagree on the order of the matrix's six entries. */
    boolean hasTwoPlanarOrders() {
        return this == TORO_EDGE2 || this == GTSAM_ODOMETRY;
    }
}
