package org.sgal.solvers.internal.outliers;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/** A loop closure from its earlier frame to its later one, which can be compared with another along the odometry. */
final class LoopClosure {
    /** The share of its largest information that a closure is taken to have in a direction that it leaves open. */
    private static final double OPEN_DIRECTION = 1e-8;

    final int factor;
    final int earlier;
    final int later;

    /** The steps along the odometry from one to the other. */
    final long span;

    private final Problem problem;
    private final Components measured;
    private final SGal3 measurement;
    private final boolean reversed;

    LoopClosure(Problem problem, int factor, Odometry odometry) {
        this.problem = problem;
        this.factor = factor;
        RelativeMeasurement relative =
                (RelativeMeasurement) problem.factor(factor).residual();
        reversed = odometry.place(problem.variable(factor, 0)) > odometry.place(problem.variable(factor, 1));
        earlier = problem.variable(factor, reversed ? 1 : 0);
        later = problem.variable(factor, reversed ? 0 : 1);
        span = odometry.place(later) - odometry.place(earlier);
        measured = relative.measured();
        SGal3 forwards =
                isTransform() ? relative.measurement() : relative.measurement().pose();
        measurement = reversed ? forwards.inverse() : forwards;
    }

    /** Whether a factor measures a whole transform or pose between two frames. */
    static boolean isClosure(Problem problem, int f) {
        return problem.rigid(f) != 0;
    }

    int dimension() {
        return measured.count();
    }

    /** The chi2 of the cycle of both closures and the odometry between their ends, or infinity if there is none. */
    double cycleChi2(LoopClosure other, Posterior odometry) {
        if (!measured.equals(other.measured)) {
            return Double.POSITIVE_INFINITY;
        }
        SGal3 leadIn = frame(other.earlier, odometry).between(frame(earlier, odometry));
        SGal3 leadOut = frame(later, odometry).between(frame(other.later, odometry));
        SGal3 onwards = measurement.compose(leadOut);
        DMatrixRMaj drift = drift(later, other.later, leadOut, odometry);
        CommonOps_DDRM.multAdd(onwards.inverse().adjoint(), drift(other.earlier, earlier, leadIn, odometry), drift);

        DMatrixRMaj covariance = CommonOps_DDRM.multTransB(drift, drift, null);
        CommonOps_DDRM.addEquals(covariance, covariance(leadOut));
        CommonOps_DDRM.addEquals(covariance, other.covariance(SGal3.IDENTITY));

        int[] rows = measured.indices();
        double[] gap = other.measurement.between(leadIn.compose(onwards)).log().toArray();
        DMatrixRMaj error =
                new DMatrixRMaj(IntStream.of(rows).mapToDouble(k -> gap[k]).toArray());
        DMatrixRMaj block = CommonOps_DDRM.extract(covariance, rows, rows.length, rows, rows.length, null);
        DMatrixRMaj weighted = new DMatrixRMaj(rows.length, 1);
        return CommonOps_DDRM.solve(block, error, weighted)
                ? CommonOps_DDRM.dot(error, weighted)
                : Double.POSITIVE_INFINITY;
    }

    /** The covariance of the measurement's right error, carried on through a further transform. */
    private DMatrixRMaj covariance(SGal3 further) {
        int[] rows = measured.indices();
        DMatrixRMaj own = noise().information(), whole = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);
        double floor = noise().isDefinite() ? 0 : OPEN_DIRECTION * CommonOps_DDRM.elementMaxAbs(own);
        CommonOps_DDRM.addEquals(own, floor, CommonOps_DDRM.identity(rows.length));
        CommonOps_DDRM.invert(own);
        CommonOps_DDRM.insert(own, whole, rows, rows.length, rows, rows.length);
        DMatrixRMaj carry =
                (reversed ? measurement.compose(further) : further).inverse().adjoint();
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(carry, whole, null), carry, null);
    }

    /** Samples of the right error of the transform between two frames. */
    private DMatrixRMaj drift(int from, int to, SGal3 between, Posterior odometry) {
        DMatrixRMaj drift = samples(to, odometry);
        CommonOps_DDRM.multAdd(-1, between.inverse().adjoint(), samples(from, odometry), drift);
        return drift;
    }

    private DMatrixRMaj samples(int v, Posterior odometry) {
        DMatrixRMaj samples = odometry.byComponent(v, SGal3.DIMENSION);
        if (!isTransform()) {
            SGal3 frame = problem.variables().frame(v, odometry.state());
            Vector3 coasting = frame.rotation().inverse().act(frame.velocity());
            for (int sample = 0; sample < samples.numCols; sample++) {
                for (int axis = 0; axis < 3; axis++) {
                    samples.add(axis, sample, coasting.get(axis) * samples.get(SGal3.IOTA, sample));
                }
            }
        }
        return samples;
    }

    private SGal3 frame(int v, Posterior odometry) {
        SGal3 frame = problem.variables().frame(v, odometry.state());
        return isTransform() ? frame : frame.pose();
    }

    private Noise noise() {
        return problem.factor(factor).noise();
    }

    private boolean isTransform() {
        return measured.mask() == Masks.ALL;
    }
}
