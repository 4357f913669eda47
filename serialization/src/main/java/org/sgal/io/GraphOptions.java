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

    private static final GraphOptions DEFAULTS = new GraphOptions(Information.QUATERNION, null, false);

    private final Information information;
    private final @Nullable ToroOrder toroOrder;
    private final boolean skipUnknownTags;

    private GraphOptions(Information information, @Nullable ToroOrder toroOrder, boolean skipUnknownTags) {
        this.information = information;
        this.toroOrder = toroOrder;
        this.skipUnknownTags = skipUnknownTags;
    }

    /** g2o's own conventions, and an error for an unknown tag. */
    public static GraphOptions defaults() {
        return DEFAULTS;
    }

    /** Sets what the rotation rows of a 3D g2o edge weigh. */
    public GraphOptions withInformation(Information convention) {
        return new GraphOptions(Objects.requireNonNull(convention), toroOrder, skipUnknownTags);
    }

    /** Sets the order for {@code EDGE3}. Unless set, translation comes first, with a warning where that matters. */
    public GraphOptions withToroOrder(ToroOrder order) {
        return new GraphOptions(information, Objects.requireNonNull(order), skipUnknownTags);
    }

    /** Sets whether a line with an unknown tag gets a warning in place of an error. */
    public GraphOptions withSkipUnknownTags(boolean skip) {
        return new GraphOptions(information, toroOrder, skip);
    }

    /** What the rotation rows of a 3D g2o edge weigh. */
    public Information information() {
        return information;
    }

    /** The order for {@code EDGE3}, if one was set. */
    public Optional<ToroOrder> toroOrder() {
        return Optional.ofNullable(toroOrder);
    }

    /** Whether lines with unknown tags are left out of the graph. */
    public boolean skipUnknownTags() {
        return skipUnknownTags;
    }
}
