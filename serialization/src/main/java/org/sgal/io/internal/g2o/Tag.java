package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.io.internal.text.Row;

/**
 * The kinds of line. An edge has its vertices' ids, its offsets' ids, a switch's id or a mixture's weight if it is
 * robust, its measurement, and then its information.
 */
enum Tag {
    EDGE_SE2("EDGE_SE2", Role.RELATIVE_POSE, Layout.XY_HEADING),
    EDGE_SE3("EDGE_SE3:QUAT", Role.RELATIVE_POSE, Layout.XYZ_QUATERNION),
    VERTEX_SE2("VERTEX_SE2", Role.VERTEX, Layout.XY_HEADING),
    VERTEX_SE3("VERTEX_SE3:QUAT", Role.VERTEX, Layout.XYZ_QUATERNION),
    VERTEX_XY("VERTEX_XY", Role.VERTEX, Layout.XY),
    VERTEX_TRACKXYZ("VERTEX_TRACKXYZ", Role.VERTEX, Layout.XYZ),
    EDGE_SE2_XY("EDGE_SE2_XY", Role.LANDMARK, Layout.XY),
    EDGE_SE3_TRACKXYZ("EDGE_SE3_TRACKXYZ", Role.LANDMARK, Layout.XYZ, 1),
    EDGE_SE2_POINTXY_OFFSET("EDGE_SE2_POINTXY_OFFSET", Role.LANDMARK, Layout.XY, 1),
    EDGE_SE2_OFFSET("EDGE_SE2_OFFSET", Role.RELATIVE_POSE, Layout.XY_HEADING, 2),
    EDGE_SE3_OFFSET("EDGE_SE3_OFFSET", Role.RELATIVE_POSE, Layout.XYZ_QUATERNION, 2),
    EDGE_POINTXY("EDGE_POINTXY", Role.POINT_DIFFERENCE, Layout.XY),
    EDGE_POINTXYZ("EDGE_POINTXYZ", Role.POINT_DIFFERENCE, Layout.XYZ),
    EDGE_PRIOR_SE2("EDGE_PRIOR_SE2", Role.POSE_PRIOR, Layout.XY_HEADING),
    EDGE_SE3_PRIOR("EDGE_SE3_PRIOR", Role.POSE_PRIOR, Layout.XYZ_QUATERNION, 1),
    EDGE_PRIOR_SE2_XY("EDGE_PRIOR_SE2_XY", Role.POSITION_PRIOR, Layout.XY),
    EDGE_SE3_XYZ_PRIOR("EDGE_SE3_XYZ_PRIOR", Role.POSITION_PRIOR, Layout.XYZ, 1),
    EDGE_PRIOR_XY("EDGE_PRIOR_XY", Role.POINT_PRIOR, Layout.XY),
    EDGE_POINTXYZ_PRIOR("EDGE_POINTXYZ_PRIOR", Role.POINT_PRIOR, Layout.XYZ),
    PARAMS_SE2OFFSET("PARAMS_SE2OFFSET", Role.OFFSET, Layout.XY_HEADING),
    PARAMS_SE3OFFSET("PARAMS_SE3OFFSET", Role.OFFSET, Layout.XYZ_QUATERNION),
    FIX("FIX", Role.FIX, Layout.NONE),
    ROBOTLASER1("ROBOTLASER1", Role.ATTACHMENT, Layout.NONE),
    VERTEX_TAG("VERTEX_TAG", Role.ATTACHMENT, Layout.NONE),
    VERTEX_ELLIPSE("VERTEX_ELLIPSE", Role.ATTACHMENT, Layout.NONE),

    VERTEX_SGAL3("VERTEX_SGAL3", Role.VERTEX, Layout.FRAME),
    EDGE_SGAL3("EDGE_SGAL3", Role.BETWEEN, Layout.FRAME),

    TORO_EDGE2("EDGE2", Role.RELATIVE_POSE, Layout.XY_HEADING),
    TORO_EDGE3("EDGE3", Role.RELATIVE_POSE, Layout.XYZ_ROLL_PITCH_YAW),
    TORO_VERTEX2("VERTEX2", Role.VERTEX, Layout.XY_HEADING),
    TORO_VERTEX3("VERTEX3", Role.VERTEX, Layout.XYZ_ROLL_PITCH_YAW),
    TORO_EQUIV("EQUIV", Role.EQUIVALENCE, Layout.NONE),

    GTSAM_ODOMETRY("ODOMETRY", Role.RELATIVE_POSE, Layout.XY_HEADING),
    GTSAM_LANDMARK("LANDMARK", Role.LANDMARK, Layout.XY),

    HDL_PRIORXY("EDGE_SE3_PRIORXY", Role.POSITION_PRIOR, Layout.XY),
    HDL_PRIORXYZ("EDGE_SE3_PRIORXYZ", Role.POSITION_PRIOR, Layout.XYZ),
    HDL_PRIORQUAT("EDGE_SE3_PRIORQUAT", Role.ROTATION_PRIOR, Layout.QUATERNION_W_FIRST),
    HDL_PRIORVEC("EDGE_SE3_PRIORVEC", Role.DIRECTION_PRIOR, Layout.TWO_DIRECTIONS),
    VERTEX_PLANE("VERTEX_PLANE", Role.PLANE, Layout.PLANE_AND_COLOUR),
    HDL_PLANE("EDGE_SE3_PLANE", Role.PLANE_PRIOR, Layout.PLANE),

    VERTEX_SWITCH("VERTEX_SWITCH", Role.SWITCH, Layout.NUMBER),
    EDGE_SWITCH_PRIOR("EDGE_SWITCH_PRIOR", Role.SWITCH_PRIOR, Layout.NUMBER_AND_WEIGHT),
    EDGE_SE2_SWITCHABLE("EDGE_SE2_SWITCHABLE", Role.SWITCHABLE, Layout.XY_HEADING),
    EDGE_SE3_SWITCHABLE("EDGE_SE3_SWITCHABLE", Role.SWITCHABLE, Layout.XYZ_QUATERNION),
    EDGE_SE2_MAXMIX("EDGE_SE2_MAXMIX", Role.MAX_MIXTURE, Layout.XY_HEADING),
    EDGE_SE3_MAXMIX("EDGE_SE3_MAXMIX", Role.MAX_MIXTURE, Layout.XYZ_QUATERNION);

    /** What a line stands for. */
    enum Role {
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
        POINT_DIFFERENCE(2);

        /** The vertices that an edge joins, or 0 for any other line. */
        final int vertices;

        Role(int vertices) {
            this.vertices = vertices;
        }
    }

    private static final Tag[] ALL = values();

    final String text;
    final Role role;
    final Layout layout;
    final int offsets;
    final int ids;

    /** The rows of an edge's information matrix, or 0 for any other line. */
    final int dimension;

    Tag(String text, Role role, Layout layout) {
        this(text, role, layout, 0);
    }

    Tag(String text, Role role, Layout layout, int offsets) {
        this.text = text;
        this.role = role;
        this.layout = layout;
        this.offsets = offsets;
        this.ids = Math.max(role.vertices, 1) + offsets + (role == Role.SWITCHABLE || role == Role.PLANE_PRIOR ? 1 : 0);
        this.dimension = role.vertices > 0 ? layout.components().count() : 0;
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
        return 1 + ids + (role == Role.MAX_MIXTURE ? 1 : 0);
    }

    /** The cells before the information, the tag among them. */
    int leadingCells() {
        return firstNumber() + layout.numbers;
    }

    int informationCells() {
        return dimension * (dimension + 1) / 2;
    }

    int cells() {
        return leadingCells() + informationCells();
    }

    /** What an edge needs its first (0) or its second (1) vertex to be. */
    Components needs(int end) {
        if (this == HDL_PRIORXY) return Components.POSE;
        return switch (role) {
            case LANDMARK, POSITION_PRIOR ->
                end == 1 ? layout.components() : dimension == 2 ? Components.PLANAR : Components.POSE;
            case ROTATION_PRIOR, DIRECTION_PRIOR, PLANE_PRIOR -> Components.POSE;
            default -> layout.components();
        };
    }

    /** The line that defines this edge's offsets. */
    Tag offsetTag() {
        return needs(0).equals(Components.PLANAR) ? PARAMS_SE2OFFSET : PARAMS_SE3OFFSET;
    }

    /** Whether programs disagree on the order of the matrix's six entries. */
    boolean hasTwoPlanarOrders() {
        return this == TORO_EDGE2 || this == GTSAM_ODOMETRY;
    }
}
