package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.PlanarMismatch;

/** A planar {@link RelativePose} between poses in the plane z = 0, where SE(2)'s formulas take a third of the time. */
final class LevelPoses {
    private static final int SECOND = Frames.SIZE;
    private static final int MEASUREMENT = 2 * Frames.SIZE;
    private static final int HEADING = SGal3.PHI + 2;

    private LevelPoses() {}

    /** Returns false, with nothing written, if a frame moves or lies outside the plane. */
    static boolean evaluate(
            SGal3 measurement,
            SGal3 i,
            SGal3 j,
            double[] error,
            @Nullable JacobianBlock di,
            @Nullable JacobianBlock dj) {
        double[] frames = new double[3 * Frames.SIZE];
        i.toArray(frames, 0);
        j.toArray(frames, SECOND);
        measurement.toArray(frames, MEASUREMENT);
        if (!(isLevel(frames, 0) && isLevel(frames, SECOND) && Frames.isPlanar(frames, MEASUREMENT))) {
            return false;
        }
        int turn = MEASUREMENT + Frames.QUATERNION;
        PlanarMismatch e = new PlanarMismatch();
        e.set(frames, 0, SECOND, frames[MEASUREMENT], frames[MEASUREMENT + 1], frames[turn + 2], frames[turn + 3]);
        error[0] = e.x;
        error[1] = e.y;
        error[2] = e.angle;
        if (di != null && dj != null) {
            e.differentiate();
            write(dj, 1, e.a, e.b, e.c, e.d);
            write(
                    di,
                    -1,
                    e.a * e.p - e.b * e.q,
                    e.b * e.p + e.a * e.q,
                    e.a * e.r - e.b * e.s + e.c,
                    e.b * e.r + e.a * e.s + e.d);
        }
        return true;
    }

    private static boolean isLevel(double[] frames, int at) {
        return Frames.isPlanar(frames, at) && Frames.isPose(frames, at);
    }

    /** Writes {@code sign [a −b c; b a d; 0 0 1]}. */
    private static void write(JacobianBlock block, int sign, double a, double b, double c, double d) {
        block.set(0, SGal3.RHO, sign * a);
        block.set(0, SGal3.RHO + 1, -sign * b);
        block.set(0, HEADING, sign * c);
        block.set(1, SGal3.RHO, sign * b);
        block.set(1, SGal3.RHO + 1, sign * a);
        block.set(1, HEADING, sign * d);
        block.set(2, HEADING, sign);
    }
}
