package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** A frame whose components span a subgroup: {@code F Exp(δ)}. */
class FrameKind extends VariableKind {
    FrameKind(int components, int free) {
        super(SGal3.GROUP, Frames.SIZE, SGal3.DIMENSION, components, free);
    }

    static FrameKind of(int components, int free) {
        return free == 0 || HeldComponents.isSubgroup(components)
                ? new FrameKind(components, free)
                : new ChartedFrameKind(components, free);
    }

    @Override
    public final VariableKind holding(int mask) {
        return (free() & mask) == 0 ? this : of(components(), free() & ~mask);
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
        if (isLevel(state, at)) {
            PlanarFrames.plus(state, at, step, offset, workspace.series, out);
        } else {
            workspace.exponential.exp(spread(step, offset, workspace), workspace.frame, 0);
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
        if (isLevel(state, at)) {
            PlanarFrames.carry(old, state, at, vector, offset, transposed);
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
            workspace.adjoint.transposedProduct(spread(vector, offset, workspace), 0, 1, workspace.carried);
        } else {
            workspace.adjoint.apply(spread(vector, offset, workspace), workspace.carried);
        }
        for (int k = 0; k < size(); k++) {
            vector[offset + k] = workspace.carried[component(k)];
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
                && !(isLevel(state, at) && isLevel(given, at))
                && !Arrays.equals(state, at, at + Frames.SIZE, given, at, at + Frames.SIZE)) {
            HeldComponents.restore(value(given, at), value(state, at), free(), isCharted())
                    .toArray(state, at);
        }
    }

    /** The unknowns as all ten components. */
    final double[] spread(double[] step, int offset, Workspace workspace) {
        Arrays.fill(workspace.tangent, 0);
        for (int k = 0; k < size(); k++) {
            workspace.tangent[component(k)] = step[offset + k];
        }
        return workspace.tangent;
    }

    private boolean isLevel(double[] state, int at) {
        return free() == Masks.PLANAR && Frames.isPlanar(state, at);
    }
}
