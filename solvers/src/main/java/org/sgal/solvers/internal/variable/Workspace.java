package org.sgal.solvers.internal.variable;

import org.sgal.lie.SGal3;
import org.sgal.lie.internal.AngleSeries;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.TangentMap;

/** One thread's scratch space for moving variables. */
public final class Workspace {
    final Exponential exponential = new Exponential();
    final AngleSeries series = new AngleSeries();
    final TangentMap adjoint = new TangentMap();
    final double[] frame = new double[Frames.SIZE];
    final double[] tangent = new double[SGal3.DIMENSION];
    final double[] transported = new double[SGal3.DIMENSION];
}
