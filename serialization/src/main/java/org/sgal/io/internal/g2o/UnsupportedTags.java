package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;

/** Tags that other programs write and that no factor of ours can express. */
final class UnsupportedTags {
    private UnsupportedTags() {}

    /** What a tag in upper case measures, or null if it is simply unknown. */
    static @Nullable String subject(String tag) {
        if (tag.contains("BEARING") || tag.contains("RANGE"))
            return "bearings and ranges under other tags than BR and EDGE_BEARING_SE2_XY";
        if (tag.contains("PLANE")) return "planes that can move";
        if (tag.contains("PROJECT") || tag.contains("CAM") || tag.contains("EXPMAP")) return "cameras under g2o's tags";
        if (tag.contains("SIM3")) return "poses with a scale";
        if (tag.contains("MIXTURE")) return "mixtures of several measurements";
        if (tag.contains("CALIB")) return "edges with a calibration vertex";
        if (tag.contains("LOTSOF") || tag.contains("TWOPOINTS")) return "several points in one edge";
        return null;
    }
}
