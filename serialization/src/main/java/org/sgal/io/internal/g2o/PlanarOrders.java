package org.sgal.io.internal.g2o;

import java.util.List;
import org.sgal.graph.Noise;
import org.sgal.graph.Setting;
import org.sgal.io.FileCode;
import org.sgal.io.GraphOptions;
import org.sgal.io.GraphOptions.PlanarOrder;
import org.sgal.io.internal.Warnings;

/** Tells the order of a tag's 3×3 matrices from their numbers: in the wrong order, few are positive definite. */
final class PlanarOrders {
    private PlanarOrders() {}

    static PlanarOrder usual(Tag tag) {
        return tag == Tag.TORO_EDGE2 ? PlanarOrder.TORO : PlanarOrder.ROW_BY_ROW;
    }

    static PlanarOrder choose(Tag tag, List<double[]> matrices, Warnings warnings) {
        PlanarOrder usual = usual(tag);
        PlanarOrder other = usual == PlanarOrder.TORO ? PlanarOrder.ROW_BY_ROW : PlanarOrder.TORO;
        long usualFaults = faults(tag, usual, matrices, Long.MAX_VALUE);
        long otherFaults = faults(tag, other, matrices, usualFaults);
        if (otherFaults > usualFaults) return usual;
        boolean tie = otherFaults == usualFaults;
        warnings.add(
                FileCode.MATRIX_CONVENTION_ASSUMED,
                tag.text + "'s matrices were read " + describe(tie ? usual : other)
                        + (tie ? ", but fit as well " + describe(other) : ", since they do not fit " + describe(usual))
                        + "; for the other order, use ",
                Setting.of("GraphOptions.withPlanarOrder").to(tie ? other : usual));
        return tie ? usual : other;
    }

    static boolean fitsToro(double[] entries) {
        return faults(Tag.TORO_EDGE2, PlanarOrder.TORO, List.of(entries), 0) == 0;
    }

    /** One for each singular matrix and two for each indefinite one. Counting stops once it passes {@code enough}. */
    private static long faults(Tag tag, PlanarOrder order, List<double[]> matrices, long enough) {
        InformationLayout layout =
                new InformationLayout(tag, GraphOptions.defaults().withPlanarOrder(order));
        long faults = 0;
        for (int k = 0; k < matrices.size() && faults <= enough; k++) {
            try {
                if (!Noise.of(Noise.Form.INFORMATION, layout.toTriangle(matrices.get(k)))
                        .isDefinite()) faults++;
            } catch (IllegalArgumentException indefinite) {
                faults += 2;
            }
        }
        return faults;
    }

    private static String describe(PlanarOrder order) {
        return order == PlanarOrder.TORO ? "in TORO's order (xx xy yy tt xt yt)" : "row by row (xx xy xt yy yt tt)";
    }
}
