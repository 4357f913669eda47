package example.codec;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.lie.SGal3;

/** An altimeter's reading. */
public record Height(double metres) implements UnaryResidual<SGal3> {
    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public void evaluate(SGal3 frame, double[] error, @Nullable JacobianBlock jacobian) {
        error[0] = frame.position().z() - metres;
        if (jacobian == null) return;
        jacobian.set(0, SGal3.RHO, frame.rotation().row(2));
        jacobian.set(0, SGal3.IOTA, frame.velocity().z());
    }
}
