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

    @Option(
            names = "--planar-order",
            paramLabel = "ORDER",
            description = "The order of the matrix of EDGE2 and ODOMETRY: toro or row-by-row (as in RTAB-Map)."
                    + " Default: the one that fits the numbers.")
    private GraphOptions.@Nullable PlanarOrder planarOrder;

    @Option(
            names = "--planar-matrix",
            paramLabel = "FORM",
            description = "What the matrix of EDGE2, ODOMETRY and LANDMARK is: information (default for EDGE2),"
                    + " covariance (default for the others) or square-root-information.")
    private GraphOptions.@Nullable PlanarMatrix planarMatrix;

    @Option(
            names = "--renumber",
            description = "Number the vertices of a g2o or TORO output from 0, to fit g2o's 32-bit ids.")
    private boolean renumber;

    @Option(names = "--skip-unknown-tags", description = "Leave out g2o lines of unknown kinds, with a warning.")
    private boolean skipUnknownTags;

    public GraphOptions options() {
        GraphOptions options = GraphOptions.defaults()
                .withInformation(information)
                .withSkipUnknownTags(skipUnknownTags)
                .withRenumber(renumber);
        if (planarOrder != null) options = options.withPlanarOrder(planarOrder);
        if (planarMatrix != null) options = options.withPlanarMatrix(planarMatrix);
        return toroOrder == null ? options : options.withToroOrder(toroOrder);
    }

    @Override
    public String toString() {
        return information + " " + toroOrder + " " + skipUnknownTags + " " + planarOrder + " " + planarMatrix + " "
                + renumber;
    }
}
