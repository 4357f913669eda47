package org.sgal.cli;

import org.jspecify.annotations.Nullable;
import org.sgal.io.GraphOptions;
import picocli.CommandLine.Option;

/** The flags that settle what a g2o or TORO file leaves open. */
public final class GraphFlags {
    @Option(
            names = "--information",
            paramLabel = "FORM",
            description = "What the rotation rows of a 3D g2o edge weigh: quaternion (default, as in g2o) or"
                    + " rotation-vector (as in GTSAM).")
    private GraphOptions.Information information = GraphOptions.Information.QUATERNION;

    @Option(
            names = "--toro-order",
            paramLabel = "ORDER",
            description = "The order of a 3D TORO edge's information: translation-first (default) or rotation-first.")
    private GraphOptions.@Nullable ToroOrder toroOrder;

    @Option(names = "--skip-unknown-tags", description = "Leave out g2o lines of unknown kinds, with a warning.")
    private boolean skipUnknownTags;

    public GraphOptions options() {
        GraphOptions options =
                GraphOptions.defaults().withInformation(information).withSkipUnknownTags(skipUnknownTags);
        return toroOrder == null ? options : options.withToroOrder(toroOrder);
    }

    @Override
    public String toString() {
        return information + " " + toroOrder + " " + skipUnknownTags;
    }
}
