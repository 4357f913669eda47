package org.sgal.io;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Settles what g2o and TORO files leave open, for reading and for writing them. Immutable. */
public final class GraphOptions {
    /** What the rotation rows of the information matrix of {@code EDGE_SE3:QUAT} and {@code EDGE_SE3_PRIOR} weigh. */
    public enum Information {
        /** The quaternion's vector part, half the rotation vector, as in g2o. */
        QUATERNION,
        /** The rotation vector, as in GTSAM. */
        ROTATION_VECTOR
    }

    /** Which block comes first in the information matrix of TORO's {@code EDGE3}. */
    public enum ToroOrder {
        /** The order of the line's own fields, as g2o reads it. */
        TRANSLATION_FIRST,
        /** As TORO and GTSAM read it. */
        ROTATION_FIRST
    }

    /** The order of the six matrix entries of {@code EDGE2} and {@code ODOMETRY}. */
    public enum PlanarOrder {
        /** xx xy yy θθ xθ yθ. */
        TORO,
        /** xx xy xθ yy yθ θθ, as RTAB-Map writes it. */
        ROW_BY_ROW
    }

    /** What the matrix of {@code EDGE2}, {@code ODOMETRY} and {@code LANDMARK} is. */
    public enum PlanarMatrix {
        /** As TORO and RTAB-Map write it. */
        INFORMATION,
        /** As GTSAM reads it. */
        COVARIANCE,
        /** The upper triangular R whose {@code RᵀR} is the information, as iSAM writes it. */
        SQUARE_ROOT_INFORMATION
    }

    private static final GraphOptions DEFAULTS =
            new GraphOptions(Information.QUATERNION, null, null, null, false, false);

    private final Information information;
    private final @Nullable ToroOrder toroOrder;
    private final @Nullable PlanarOrder planarOrder;
    private final @Nullable PlanarMatrix planarMatrix;
    private final boolean skipUnknownTags;
    private final boolean renumber;

    private GraphOptions(
            Information information,
            @Nullable ToroOrder toroOrder,
            @Nullable PlanarOrder planarOrder,
            @Nullable PlanarMatrix planarMatrix,
            boolean skipUnknownTags,
            boolean renumber) {
        this.information = information;
        this.toroOrder = toroOrder;
        this.planarOrder = planarOrder;
        this.planarMatrix = planarMatrix;
        this.skipUnknownTags = skipUnknownTags;
        this.renumber = renumber;
    }

    /** g2o's own conventions, and an error for an unknown tag. */
    public static GraphOptions defaults() {
        return DEFAULTS;
    }

    /** Sets what the rotation rows of a 3D g2o edge weigh. */
    public GraphOptions withInformation(Information convention) {
        return new GraphOptions(
                Objects.requireNonNull(convention), toroOrder, planarOrder, planarMatrix, skipUnknownTags, renumber);
    }

    /** Sets the order for {@code EDGE3}. Unless set, translation comes first, with a warning where that matters. */
    public GraphOptions withToroOrder(ToroOrder order) {
        return new GraphOptions(
                information, Objects.requireNonNull(order), planarOrder, planarMatrix, skipUnknownTags, renumber);
    }

    /** Sets whether a line with an unknown tag gets a warning in place of an error. */
    public GraphOptions withSkipUnknownTags(boolean skip) {
        return new GraphOptions(information, toroOrder, planarOrder, planarMatrix, skip, renumber);
    }

    /** Sets the order for {@code EDGE2} and {@code ODOMETRY}. Unless set, the reader tells it from the numbers. */
    public GraphOptions withPlanarOrder(PlanarOrder order) {
        return new GraphOptions(
                information, toroOrder, Objects.requireNonNull(order), planarMatrix, skipUnknownTags, renumber);
    }

    /** Sets how planar matrices are read. Unless set, {@code EDGE2} has information and the others a covariance. */
    public GraphOptions withPlanarMatrix(PlanarMatrix matrix) {
        return new GraphOptions(
                information, toroOrder, planarOrder, Objects.requireNonNull(matrix), skipUnknownTags, renumber);
    }

    /** Sets whether written vertices are numbered from 0 in the order of their keys, to fit g2o's 32-bit ids. */
    public GraphOptions withRenumber(boolean renumber) {
        return new GraphOptions(information, toroOrder, planarOrder, planarMatrix, skipUnknownTags, renumber);
    }

    /** What the rotation rows of a 3D g2o edge weigh. */
    public Information information() {
        return information;
    }

    /** The order for {@code EDGE3}, if one was set. */
    public Optional<ToroOrder> toroOrder() {
        return Optional.ofNullable(toroOrder);
    }

    /** The order for {@code EDGE2} and {@code ODOMETRY}, if one was set. */
    public Optional<PlanarOrder> planarOrder() {
        return Optional.ofNullable(planarOrder);
    }

    /** What the matrix of {@code EDGE2}, {@code ODOMETRY} and {@code LANDMARK} is, if that was set. */
    public Optional<PlanarMatrix> planarMatrix() {
        return Optional.ofNullable(planarMatrix);
    }

    /** Whether written vertices are numbered from 0. */
    public boolean renumber() {
        return renumber;
    }

    /** Whether lines with unknown tags are left out of the graph. */
    public boolean skipUnknownTags() {
        return skipUnknownTags;
    }
}
