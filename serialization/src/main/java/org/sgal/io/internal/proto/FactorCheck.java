package org.sgal.io.internal.proto;

import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Factor;
import org.sgal.graph.Residual;
import org.sgal.graph.TernaryResidual;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.graph.internal.RelativeLogarithm;
import org.sgal.io.internal.Messages;
import org.sgal.lie.SGal3;

/** Checks what the compiler checks for a graph built in Java: that a factor's variables are those its residual takes. */
final class FactorCheck {
    private static final String CHECK_KEYS = "check its keys and their order";

    private FactorCheck() {}

    static void check(Factor factor, Values values) {
        Residual residual = factor.residual();
        int keys = factor.keys().size();
        int needed = residual instanceof UnaryResidual
                ? 1
                : residual instanceof BinaryResidual ? 2 : residual instanceof TernaryResidual ? 3 : keys;
        if (keys != needed) {
            throw new BadRecord(factor + " needs " + Messages.count(needed, "key") + ", not " + keys, CHECK_KEYS);
        }
        // The edges of a pose graph come by the million, and two frames are all that they need.
        if (residual instanceof RelativeLogarithm && isFrame(factor, 0) && isFrame(factor, 1)) return;
        try {
            if (!Double.isFinite(factor.chi2(values))) {
                throw new BadRecord(factor + " has no finite error at the file's values", "check it and its variables");
            }
        } catch (ClassCastException | IndexOutOfBoundsException e) {
            throw new BadRecord(factor + " takes other kinds or sizes of variables", CHECK_KEYS);
        }
    }

    private static boolean isFrame(Factor factor, int key) {
        return factor.keys().get(key).type().equals(SGal3.GROUP);
    }
}
