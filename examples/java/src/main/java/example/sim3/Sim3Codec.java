package example.sim3;

import org.sgal.io.VariableCodec;
import org.sgal.lie.Manifold;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Stores a Sim3 as its message in sim3.proto. */
public final class Sim3Codec implements VariableCodec<Sim3, Sim3Message> {
    @Override
    public Manifold<Sim3> manifold() {
        return Sim3.GROUP;
    }

    @Override
    public Sim3Message prototype() {
        return Sim3Message.getDefaultInstance();
    }

    @Override
    public Sim3Message encode(Sim3 similarity) {
        Vector3 t = similarity.translation();
        double[] q = similarity.rotation().quaternion();
        return Sim3Message.newBuilder()
                .setX(t.x())
                .setY(t.y())
                .setZ(t.z())
                .setQx(q[0])
                .setQy(q[1])
                .setQz(q[2])
                .setQw(q[3])
                .setScale(similarity.scale())
                .build();
    }

    @Override
    public Sim3 decode(Sim3Message m) {
        return new Sim3(
                SO3.ofQuaternion(m.getQx(), m.getQy(), m.getQz(), m.getQw()),
                Vector3.of(m.getX(), m.getY(), m.getZ()),
                m.getScale());
    }
}
