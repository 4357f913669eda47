package org.sgal.io;

import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.io.example.HeightMessage;
import org.sgal.lie.SGal3;

/** A user's own factor, with its codec. */
public record Height(double metres) implements UnaryResidual<SGal3> {
    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public void evaluate(SGal3 x, double[] error, JacobianBlock dx) {
        if (x.position().z() < -1e7) throw new UndefinedResidualException("it is past the centre of the Earth");
        error[0] = x.position().z() - metres;
        if (dx == null) return;
        dx.set(0, SGal3.RHO, x.rotation().row(2));
        dx.set(0, SGal3.IOTA, x.velocity().z());
    }

    public static final class Codec implements FactorCodec<Height, HeightMessage> {
        @Override
        public Class<Height> residualType() {
            return Height.class;
        }

        @Override
        public HeightMessage prototype() {
            return HeightMessage.getDefaultInstance();
        }

        @Override
        public HeightMessage encode(Height height) {
            return HeightMessage.newBuilder().setMetres(height.metres()).build();
        }

        @Override
        public Height decode(HeightMessage message) {
            return new Height(message.getMetres());
        }
    }
}
