package org.sgal.solvers.internal.outliers;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;

/** An untrusted relative measurement between two poses, directed from the earlier pose to the later one. */
final class LoopClosure {
    final int factor;
    final int earlier;
    final int later;

    /** The position of the earlier pose in the odometry, and the number of steps to the later one. */
    final long firstStep, span;

    private final Problem problem;
    private final Components measured;
    private final SGal3 measurement;
    private final boolean reversed;

    /** The covariance of the measurement's right error, in all components of SGal(3). */
    private final DMatrixRMaj covariance;

    private final double logDetInformation;

    LoopClosure(Problem problem, int factor, KeyOrder order) {
        this.problem = problem;
        this.factor = factor;
        RelativeMeasurement relative =
                (RelativeMeasurement) problem.factor(factor).residual();
        reversed = order.step(problem.variable(factor, 0)) > order.step(problem.variable(factor, 1));
        earlier = problem.variable(factor, reversed ? 1 : 0);
        later = problem.variable(factor, reversed ? 0 : 1);
        firstStep = order.step(earlier);
        span = order.step(later) - firstStep;
        measured = relative.measured();
        SGal3 forwards =
                isTransform() ? relative.measurement() : relative.measurement().pose();
        measurement = reversed ? forwards.inverse() : forwards;

        Noise noise = problem.factor(factor).noise();
        DMatrixRMaj matrix = noise.information(), embedded = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);
        // A direction that the closure does not measure gets a very large variance.
        Innovation.addToDiagonal(
                matrix, noise.isDefinite() ? 0 : Tolerances.HALF_PRECISION * CommonOps_DDRM.elementMaxAbs(matrix));
        logDetInformation = Innovation.logDeterminant(matrix);
        CommonOps_DDRM.invert(matrix);
        int[] rows = measured.indices();
        CommonOps_DDRM.insert(matrix, embedded, rows, rows.length, rows, rows.length);
        covariance = reversed ? propagate(embedded, measurement) : embedded;
    }

    /** Whether a factor measures a complete relative pose or SGal(3) transform, as odometry does too. */
    static boolean isClosure(Problem problem, int f) {
        return problem.rigid(f) != 0;
    }

    static List<Integer> factors(List<LoopClosure> closures) {
        return closures.stream().map(closure -> closure.factor).toList();
    }

    /** The derivative of this closure's error by the reference's error, when all later poses move rigidly. */
    DMatrixRMaj offsetJacobian(LoopClosure reference, double[] state) {
        SGal3 lever =
                frame(problem.variable(factor, 1), state).between(frame(problem.variable(reference.factor, 1), state));
        int[] rows = measured.indices();
        DMatrixRMaj jacobian = CommonOps_DDRM.extract(lever.adjoint(), rows, rows.length, rows, rows.length, null);
        CommonOps_DDRM.scale(reversed == reference.reversed ? 1 : -1, jacobian);
        return jacobian;
    }

    /** Whether the two loops have a step of odometry in common. */
    boolean overlaps(LoopClosure other) {
        return firstStep < other.firstStep + other.span && other.firstStep < firstStep + span;
    }

    /** The larger of the steps of odometry between the two earlier ends and between the two later ends. */
    long distance(LoopClosure other) {
        long first = firstStep - other.firstStep;
        return Math.max(Math.abs(first), Math.abs(first + span - other.span));
    }

    boolean isAdjacentTo(LoopClosure other) {
        return distance(other) <= 1;
    }

    /** The innovation of the other closure, predicted from this one and the odometry between their ends. */
    Innovation cycle(LoopClosure other, PosteriorSamples odometry) {
        if (!measured.equals(other.measured)) {
            return Innovation.UNTESTED;
        }
        double[] state = odometry.state();
        SGal3 leadIn = frame(other.earlier, state).between(frame(earlier, state));
        SGal3 leadOut = frame(later, state).between(frame(other.later, state));
        SGal3 onwards = measurement.compose(leadOut);
        DMatrixRMaj drift = drift(later, other.later, leadOut, odometry);
        CommonOps_DDRM.multAdd(onwards.inverse().adjoint(), drift(other.earlier, earlier, leadIn, odometry), drift);

        DMatrixRMaj total = PosteriorSamples.covariance(drift);
        CommonOps_DDRM.addEquals(total, propagate(covariance, leadOut));
        CommonOps_DDRM.addEquals(total, other.covariance);

        int[] rows = measured.indices();
        double[] gap = other.measurement.between(leadIn.compose(onwards)).log().toArray();
        DMatrixRMaj error =
                new DMatrixRMaj(IntStream.of(rows).mapToDouble(k -> gap[k]).toArray());
        DMatrixRMaj block = CommonOps_DDRM.extract(total, rows, rows.length, rows, rows.length, null);
        Innovation cycle = Innovation.of(block, error);
        return new Innovation(cycle.chi2(), cycle.logInflation() + other.logDetInformation);
    }

    /** The covariance of a right error after composition with a further transform. */
    private static DMatrixRMaj propagate(DMatrixRMaj covariance, SGal3 further) {
        DMatrixRMaj adjoint = further.inverse().adjoint();
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(adjoint, covariance, null), adjoint, null);
    }

    /** Samples of the right error of the transform between two poses. */
    private DMatrixRMaj drift(int from, int to, SGal3 between, PosteriorSamples odometry) {
        DMatrixRMaj drift = samples(to, odometry);
        CommonOps_DDRM.multAdd(-1, between.inverse().adjoint(), samples(from, odometry), drift);
        return drift;
    }

    /** Where only poses are compared, an error in time moves the position by the velocity. */
    private DMatrixRMaj samples(int v, PosteriorSamples odometry) {
        DMatrixRMaj samples = odometry.ofVariable(v);
        if (!isTransform()) {
            SGal3 frame = problem.variables().frame(v, odometry.state());
            Vector3 velocity = frame.rotation().inverse().act(frame.velocity());
            for (int sample = 0; sample < samples.numCols; sample++) {
                for (int axis = 0; axis < 3; axis++) {
                    samples.add(axis, sample, velocity.get(axis) * samples.get(SGal3.IOTA, sample));
                }
            }
        }
        return samples;
    }

    private SGal3 frame(int v, double[] state) {
        SGal3 frame = problem.variables().frame(v, state);
        return isTransform() ? frame : frame.pose();
    }

    private boolean isTransform() {
        return measured.mask() == Masks.ALL;
    }
}
