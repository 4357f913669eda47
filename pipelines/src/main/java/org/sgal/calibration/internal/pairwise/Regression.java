package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.solvers.LinearSystem;

/**
 * Robust linear least squares on the {@link MotionResidual}s of a pair: one Gauss–Newton step from an estimate. It keeps
 * the normal equations of each block of time, for the jackknife.
 */
public final class Regression {
    /** The sigma of an accelerometer's bias, in m/s². Without this prior, the bias could take the place of gravity. */
    public static final double ACCEL_BIAS_SIGMA = 0.5;
    /** Enough motions for any statistic of a pair. */
    public static final int MOTIONS = 500;

    private final List<Parameter> parameters;
    private final int size;
    /** Each is {@code [J e]ᵀ[J e]}. */
    private final List<DMatrixRMaj> blocks = new ArrayList<>();
    /** The whitened rows {@code [J e]} of each block. */
    private final List<DMatrixRMaj> rowsOfBlocks = new ArrayList<>();

    private final DMatrixRMaj prior;
    private final double floor;

    /** @param typical the median error of a motion, which weights the rows */
    Regression(
            Pair pair,
            PairEstimate x,
            List<RelativeMotion> motions,
            PoseError typical,
            Set<Parameter> free,
            Regressors regressors,
            int blockCount) {
        parameters = List.copyOf(free);

        size = parameters.stream().mapToInt(parameter -> parameter.dimension).sum();
        PoseError sigmas = typical.max(PoseError.LEAST).times(1 / Robust.MEDIAN_LENGTH, 1 / Robust.MEDIAN_LENGTH);
        double turn = sigmas.rotation(), move = sigmas.translation();
        Noise noise = Noise.ofSigmas(turn, turn, turn, move, move, move);
        Values zeros = new Values();
        parameters.forEach(parameter -> zeros.insert(
                Symbol.of('p', RealVector.SPACE).at(zeros.size()), RealVector.of(new double[parameter.dimension])));
        for (int b = 0; b < blockCount; b++) {
            FactorGraph graph = new FactorGraph();
            for (RelativeMotion motion :
                    motions.subList(b * motions.size() / blockCount, (b + 1) * motions.size() / blockCount)) {
                graph.add(new Factor(
                        new MotionResidual(pair, motion, x, parameters, regressors), noise, Robust.LOSS, zeros.keys()));
            }
            LinearSystem system = LinearSystem.of(graph, zeros);
            DMatrixRMaj rows = CommonOps_DDRM.concatColumnsMulti(
                    DConvertMatrixStruct.convert(system.jacobian(), (DMatrixRMaj) null), system.residual());
            rowsOfBlocks.add(rows);
            blocks.add(CommonOps_DDRM.multTransA(rows, rows, null));
        }
        // Exact logs have no noise, so their rounding errors must not count as motion.
        floor = motions.size() * Math.pow(PoseError.LEAST.rotation() / Math.max(turn, move), 2);
        prior = new DMatrixRMaj(size + 1, size + 1);
        for (int k = 0; k < 3 && free.contains(Parameter.ACCEL_BIAS) && regressors != Regressors.NOISE; k++) {
            int column = column(Parameter.ACCEL_BIAS) + k;
            prior.set(column, column, Math.pow(ACCEL_BIAS_SIGMA, -2));
            prior.set(
                    column, size, Math.pow(ACCEL_BIAS_SIGMA, -2) * x.accelBias().get(k));
        }
    }

    /** Over motions from the whole overlap, in the jackknife's blocks. */
    public static Regression of(Pair pair, PairEstimate x, Set<Parameter> free, Regressors regressors) {
        List<RelativeMotion> all = pair.motions(x.offset(), pair.seconds(), MOTIONS);
        List<RelativeMotion> motions = pair.stations()
                ? all
                : all.stream()
                        .filter(motion -> MotionResidual.hasRates(pair, motion.sample(), x.offset()))
                        .toList();
        return new Regression(
                pair,
                x,
                motions,
                Misfit.of(pair, all, x).error(),
                free,
                regressors,
                Replicates.blockCount(motions.size(), pair.overlap(x.offset()) / pair.timeScale()));
    }

    public int size() {
        return size;
    }

    public int blockCount() {
        return blocks.size();
    }

    /** The first column of a parameter. */
    public int column(Parameter parameter) {
        return parameters.subList(0, parameters.indexOf(parameter)).stream()
                .mapToInt(earlier -> earlier.dimension)
                .sum();
    }

    /** A parameter's part of a step, which is zero if it was not estimated. */
    public double[] part(Parameter parameter, double[] step) {
        return parameters.contains(parameter)
                ? Arrays.copyOfRange(step, column(parameter), column(parameter) + parameter.dimension)
                : new double[parameter.dimension];
    }

    /** {@code JᵀJ}, with the prior. */
    DMatrixRMaj information() {
        DMatrixRMaj information = CommonOps_DDRM.extract(sum(0, blocks.size()), 0, size, 0, size);
        for (int k = 0; k < size; k++) information.add(k, k, Algebra.RIDGE * information.get(k, k) + floor);
        return information;
    }

    /** The step with these columns held at zero. */
    public double[] step(BitSet held) {
        return solve(sum(0, blocks.size()), held);
    }

    /** The step and its replicates, with these columns held at zero. */
    public Replicates<double[]> replicates(BitSet held) {
        return replicates(0, blocks.size(), held);
    }

    /** The step and its replicates from a range of the blocks alone. */
    public Replicates<double[]> replicates(int from, int to, BitSet held) {
        DMatrixRMaj sum = sum(from, to);
        return new Replicates<>(
                solve(sum, held),
                blocks.subList(from, to).stream()
                        .map(block -> solve(CommonOps_DDRM.subtract(sum, block, null), held))
                        .toList());
    }

    /**
     * The cluster-robust variance of each column of the step, with one cluster for each row of a motion's residual. A
     * parameter depends mostly on the three rows of the turn or of the move, so the small-sample factor is 3/2.
     */
    public double[] varianceBetweenAxes(BitSet held) {
        double[] step = Arrays.copyOf(step(held), size + 1);
        step[size] = 1;
        DMatrixRMaj scores = new DMatrixRMaj(size, MotionResidual.ROWS);
        for (DMatrixRMaj rows : rowsOfBlocks) {
            DMatrixRMaj errors = CommonOps_DDRM.mult(rows, new DMatrixRMaj(step), null);
            for (int row = 0; row < rows.numRows; row++) {
                for (int column = 0; column < size; column++)
                    scores.add(column, row % MotionResidual.ROWS, rows.get(row, column) * errors.get(row));
            }
        }
        DMatrixRMaj information = information();
        double[] variances = new double[size];
        for (int axis = 0; axis < MotionResidual.ROWS; axis++) {
            double[] influence =
                    Algebra.newtonStep(information, CommonOps_DDRM.extractColumn(scores, axis, null), 0, zeros(held));
            for (int column = 0; column < size; column++)
                variances[column] += influence[column] * influence[column] * 3 / 2;
        }
        return variances;
    }

    private DMatrixRMaj sum(int from, int to) {
        DMatrixRMaj sum = prior.copy();
        blocks.subList(from, to).forEach(block -> CommonOps_DDRM.addEquals(sum, block));
        return sum;
    }

    private double[] solve(DMatrixRMaj normal, BitSet held) {

        return Algebra.newtonStep(
                CommonOps_DDRM.extract(normal, 0, size, 0, size),
                CommonOps_DDRM.extract(normal, 0, size, size, size + 1),
                floor,
                zeros(held));
    }

    private static Map<Integer, Double> zeros(BitSet held) {
        return held.stream().boxed().collect(Collectors.toMap(column -> column, _ -> 0.0));
    }
}
