package org.sgal.solvers.internal.outliers;

import java.util.List;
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

    private final long firstPlace;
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
        firstPlace = odometry.place(earlier);
        span = odometry.place(later) - firstPlace;
        measured = relative.measured();
        SGal3 forwards =
                isTransform() ? relative.measurement() : relative.measurement().pose();
        measurement = reversed ? forwards.inverse() : forwards;
    }

    /** Whether a factor measures a whole transform or pose between two frames. */
    static boolean isClosure(Problem problem, int f) {
        return problem.rigid(f) != 0;
    }

    static List<Integer> factors(List<LoopClosure> closures) {
        return closures.stream().map(closure -> closure.factor).toList();
    }

    /** How this closure's error changes when all later frames move as one, per change of the reference's error. */
    DMatrixRMaj shift(LoopClosure reference, double[] state) {
        SGal3 lever =
                frame(problem.variable(factor, 1), state).between(frame(problem.variable(reference.factor, 1), state));
        int[] rows = measured.indices();
        DMatrixRMaj shift = CommonOps_DDRM.extract(lever.adjoint(), rows, rows.length, rows, rows.length, null);
        CommonOps_DDRM.scale(reversed == reference.reversed ? 1 : -1, shift);
        return shift;
    }

    /** Whether the two loops have a step of odometry in common. */
    boolean overlaps(LoopClosure other) {
        return firstPlace < other.firstPlace + other.span && other.firstPlace < firstPlace + span;
    }

    int dimension() {
        return measured.count();
    }

    /** The other closure against what this one and the odometry between their ends predict for it. */
    Innovation cycle(LoopClosure other, Posterior odometry) {
        if (!measured.equals(other.measured)) {
            return Innovation.UNTESTED;
        }
        double[] state = odometry.state();
        SGal3 leadIn = frame(other.earlier, state).between(frame(earlier, state));
        SGal3 leadOut = frame(later, state).between(frame(other.later, state));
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
        if (!CommonOps_DDRM.solve(block, error, weighted)) {
            return Innovation.UNTESTED;
        }
        double widening = Innovation.logDeterminant(CommonOps_DDRM.mult(other.definiteInformation(), block, null));
        return new Innovation(CommonOps_DDRM.dot(error, weighted), widening);
    }

    /** The covariance of the measurement's right error, carried on through a further transform. */
    private DMatrixRMaj covariance(SGal3 further) {
        int[] rows = measured.indices();
        DMatrixRMaj own = definiteInformation(), whole = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);
        CommonOps_DDRM.invert(own);
        CommonOps_DDRM.insert(own, whole, rows, rows.length, rows, rows.length);
        DMatrixRMaj carry =
                (reversed ? measurement.compose(further) : further).inverse().adjoint();
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(carry, whole, null), carry, null);
    }

    private DMatrixRMaj definiteInformation() {
        DMatrixRMaj information = noise().information();
        double floor = noise().isDefinite() ? 0 : OPEN_DIRECTION * CommonOps_DDRM.elementMaxAbs(information);
        CommonOps_DDRM.addEquals(information, floor, CommonOps_DDRM.identity(information.numRows));
        return information;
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

    private SGal3 frame(int v, double[] state) {
        SGal3 frame = problem.variables().frame(v, state);
        return isTransform() ? frame : frame.pose();
    }

    private Noise noise() {
        return problem.factor(factor).noise();
    }

    private boolean isTransform() {
        return measured.mask() == Masks.ALL;
    }
}
