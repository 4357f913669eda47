package org.sgal.io.internal.g2o;

import java.util.Optional;

/**
 * The user's answers to what g2o and TORO files leave open. An empty one is told from the tag or the numbers.
 *
 * @param halfAngles whether the rotation rows of a 3D edge weigh the quaternion's vector part
 * @param rotationFirst whether the matrix of {@code EDGE3} starts with its rotation block
 */
public record Dialect(
        boolean halfAngles,
        Optional<Boolean> rotationFirst,
        Optional<EntryOrder> planarOrder,
        Optional<MatrixKind> planarMatrix,
        boolean skipUnknownTags,
        boolean renumber) {
    /** The order of the six entries of a planar matrix. */
    public enum EntryOrder {
        TORO,
        ROW_BY_ROW
    }

    /** What a line's matrix is. */
    public enum MatrixKind {
        INFORMATION,
        COVARIANCE,
        SQUARE_ROOT_INFORMATION
    }

    static final Dialect G2O = new Dialect(true, Optional.empty(), Optional.empty(), Optional.empty(), false, false);

    Dialect withPlanarOrder(EntryOrder order) {
        return new Dialect(halfAngles, rotationFirst, Optional.of(order), planarMatrix, skipUnknownTags, renumber);
    }
}
