package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** An element of SGal(3) whose components span a subgroup. Its retraction is {@code F Exp(δ)}. */
class FrameKind extends VariableKind {
    FrameKind(Shape shape, int free) {
        super(shape, free);
    }

    @Override
    public final SGal3 value(double[] state, int at) {
        return SGal3.fromArray(state, at);
    }

    @Override
    public final void pack(Object value, double[] state, int at) {
        ((SGal3) value).toArray(state, at);
    }

    @Override
    public void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace) {
        if (isPlanar(state, at)) {
            PlanarFrames.plus(state, at, step, offset, workspace.series, out);
        } else {
            workspace.exponential.exp(expand(step, offset, workspace), workspace.frame, 0);
            Frames.compose(state, at, workspace.frame, 0, out, at);
        }
    }

    @Override
    public final void transport(
            double[] old,
            double[] state,
            int at,
            double[] vector,
            int offset,
            boolean transposed,
            Workspace workspace) {
        if (isPlanar(state, at)) {
            PlanarFrames.transport(old, state, at, vector, offset, transposed);
            return;
        }
        if (free() == Masks.ALL) {
            Frames.between(old, at, state, at, workspace.frame, 0);
            workspace.adjoint.setInverseAdjoint(workspace.frame, 0);
        } else if (free() == Masks.POSE) {
            // A pose's vector is zero in the components that the other blocks act on.
            Frames.poseBetween(old, at, state, at, workspace.frame, 0);
            workspace.adjoint.setPoseInverseAdjoint(workspace.frame, 0);
        } else {
            return;
        }
        if (transposed) {
            workspace.adjoint.transposedProduct(expand(vector, offset, workspace), 0, 1, workspace.transported);
        } else {
            workspace.adjoint.apply(expand(vector, offset, workspace), workspace.transported);
        }
        for (int k = 0; k < size(); k++) {
            vector[offset + k] = workspace.transported[component(k)];
        }
    }

    @Override
    public final double squaredMagnitude(double[] state, int at, int k) {
        int component = component(k);
        if (component == SGal3.IOTA) {
            return 1 + state[at + Frames.TIME] * state[at + Frames.TIME];
        }
        if (component >= SGal3.PHI) {
            return 1;
        }
        int i = at + (component < SGal3.NU ? Frames.POSITION : Frames.VELOCITY);
        return 1 + state[i] * state[i] + state[i + 1] * state[i + 1] + state[i + 2] * state[i + 2];
    }

    @Override
    public final void restoreHeld(double[] given, double[] state, int at) {
        if (free() != 0
                && !Masks.covers(free(), Masks.POSE)
                && !(isPlanar(state, at) && isPlanar(given, at))
                && !Arrays.equals(state, at, at + Frames.SIZE, given, at, at + Frames.SIZE)) {
            HeldComponents.restore(value(given, at), value(state, at), free(), isCharted())
                    .toArray(state, at);
        }
    }

    /** The unknowns as all ten components. */
    final double[] expand(double[] step, int offset, Workspace workspace) {
        Arrays.fill(workspace.tangent, 0);
        for (int k = 0; k < size(); k++) {
            workspace.tangent[component(k)] = step[offset + k];
        }
        return workspace.tangent;
    }

    private boolean isPlanar(double[] state, int at) {
        return free() == Masks.PLANAR && Frames.isPlanar(state, at);
    }
}
