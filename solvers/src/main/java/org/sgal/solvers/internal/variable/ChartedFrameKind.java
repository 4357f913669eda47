package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;

/** An element of SGal(3) whose components span no subgroup. It moves in the chart of {@link HeldComponents}. */
final class ChartedFrameKind extends FrameKind {
    ChartedFrameKind(Shape shape, int free) {
        super(shape, free);
    }

    @Override
    public boolean isCharted() {
        return true;
    }

    @Override
    public void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace) {
        double[] coordinates = expand(step, offset, workspace);
        if (Arrays.stream(coordinates).allMatch(Double::isFinite)) {
            HeldComponents.plus(value(given, at), value(state, at), free(), coordinates)
                    .toArray(out, at);
        } else {
            Arrays.fill(out, at, at + length(), Double.NaN);
        }
    }

    @Override
    public void copyColumns(JacobianBlock block, Object value, double[] given, int at, double[] out, int offset) {
        block.set(
                0,
                0,
                CommonOps_DDRM.mult(
                        block.toMatrix(), HeldComponents.jacobian(value(given, at), (SGal3) value, free()), null));
        super.copyColumns(block, value, given, at, out, offset);
    }
}
