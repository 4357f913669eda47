package org.sgal.io.internal.proto.mapping;

import org.sgal.graph.Factor;
import org.sgal.graph.Residual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.graph.internal.RelativeLogarithm;

/** Checks that a factor can be evaluated at the file's values. */
final class FactorCheck {
    private static final String CHECK_KEYS = "check its keys and their order";

    private FactorCheck() {}

    static void check(Factor factor, Values values) {
        Residual residual = factor.residual();

        // The edges of a pose graph come by the million, and two frames are all that they need.
        if (residual instanceof RelativeLogarithm) return;
        try {
            if (!Double.isFinite(factor.chi2(values))) {
                throw new BadRecord(factor + " has no finite error at the file's values", "check it and its variables");
            }
        } catch (UndefinedResidualException e) {
            // The file is sound. A solve may find another start, and otherwise reports the reason.
        } catch (ClassCastException | IndexOutOfBoundsException e) {
            throw new BadRecord(factor + " takes other kinds or sizes of variables", CHECK_KEYS);
        }
    }
}
