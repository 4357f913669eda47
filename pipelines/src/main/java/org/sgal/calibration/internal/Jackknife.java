package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.Problem.Timed;
import org.sgal.calibration.internal.Quadratic.Unknown;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;

/**
 * Uncertainty from how the estimate moves when one block of time after another is left out. Unlike the inverse Hessian,
 * it needs neither the right noise levels nor independent errors. Each estimate is one Newton step from the optimum,
 * and each block is reduced once to the variables that it shares, so all of them together cost less than one solve.
 */
final class Jackknife {
    private static final int MOST_BLOCKS = 16, LEAST_BLOCKS = 5;
    private static final double LEAST_BLOCK_SECONDS = 3;
    private static final double MOST_CORRELATION = 0.7;

    private final Keys keys;
    private final Values solved;
    private final Estimate optimum;
    private final Quadratic priors = new Quadratic();
    private final List<Quadratic> blocks = new ArrayList<>();

    private final List<Estimate> estimates;

    /** Of the problem with each measurement changed as given. */
    Jackknife(Problem problem, Values solved, UnaryOperator<Factor> change) {
        this.solved = solved;
        keys = problem.keys;
        optimum = problem.estimate(solved);
        problem.priors().forEach(factor -> priors.add(factor, solved));
        List<List<Factor>> groups = split(problem);
        Map<Key<?>, Factor> lastUse = new HashMap<>();
        groups.forEach(group -> group.forEach(f -> f.keys().forEach(key -> lastUse.put(key, f))));
        Set<Key<?>> kept = new HashSet<>(priors.keys());
        kept.addAll(List.of(keys.mounting(), keys.scale()));
        for (List<Factor> group : groups) {
            Quadratic block = new Quadratic();
            for (Factor factor : group) {
                block.add(change.apply(factor), solved);
                factor.keys().stream()
                        .filter(key -> factor.equals(lastUse.get(key)) && !kept.contains(key))
                        .forEach(block::eliminate);
            }
            kept.addAll(block.keys());
            blocks.add(block);
        }
        estimates = IntStream.range(0, blocks.size()).mapToObj(this::without).toList();
    }

    /** The covariance of some coordinates of the estimate, widened so that ±1.96 σ is a 95 % interval. */
    DMatrixRMaj covariance(Function<Estimate, double[]> coordinates) {
        return covariance(estimates.stream().map(coordinates).toArray(double[][]::new));
    }

    /** By how many of its own sigmas the other's clock offset differs from this one's. */
    double offsetDisagreement(Jackknife other) {
        double[][] differences = new double[estimates.size()][];
        Arrays.setAll(differences, k ->
                new double[] {other.estimates.get(k).offset() - estimates.get(k).offset()});
        double mean = Arrays.stream(differences).mapToDouble(d -> d[0]).sum() / differences.length;
        return Math.abs(mean) / Math.sqrt(covariance(differences).get(0) + 1e-18);
    }

    private static DMatrixRMaj covariance(double[][] samples) {
        int count = samples.length;
        DMatrixRMaj deviations = new DMatrixRMaj(samples);
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(deviations, null);
        for (int k = 0; k < deviations.getNumElements(); k++) {
            deviations.minus(k, sums.get(k % deviations.numCols) / count);
        }
        double student = new TDistribution(count - 1).inverseCumulativeProbability(0.975)
                / new NormalDistribution().inverseCumulativeProbability(0.975);
        double[] widening = new double[deviations.numCols];
        Arrays.setAll(widening, k -> student * Math.sqrt(persistence(deviations, k) * (count - 1) / count));
        CommonOps_DDRM.multCols(deviations, widening);
        return CommonOps_DDRM.multTransA(deviations, deviations, null);
    }

    /** Errors that outlast a block make neighbours alike, which raises a mean's variance as in an AR(1) process. */
    private static double persistence(DMatrixRMaj deviations, int column) {
        double squares = 0, products = 0;
        for (int block = 0; block < deviations.numRows; block++) {
            double deviation = deviations.get(block, column);
            squares += deviation * deviation;
            products += block > 0 ? deviation * deviations.get(block - 1, column) : 0;
        }
        double correlation = products > 0 ? Math.min(products / squares, MOST_CORRELATION) : 0;
        return (1 + correlation) / (1 - correlation);
    }

    private Estimate without(int left) {
        Quadratic rest = new Quadratic();
        rest.add(priors);
        for (int block = 0; block < blocks.size(); block++) {
            if (block != left) {
                rest.add(blocks.get(block));
            }
        }
        rest.keys().stream()
                .filter(key -> !key.equals(keys.mounting()) && !key.equals(keys.scale()))
                .forEach(rest::eliminate);
        double[] step = new double[SGal3.DIMENSION];
        for (Unknown unknown : Quadratic.unknownsOf(keys.mounting(), solved)) {
            step[unknown.component()] = rest.step(unknown);
        }
        return new Estimate(
                SGal3.GROUP.plus(optimum.mounting(), step),
                optimum.scale() + rest.step(new Unknown(keys.scale(), 0)),
                optimum.gyroBias(),
                optimum.accelBias(),
                optimum.gravity());
    }

    /** Blocks of time with equally many poses. */
    private static List<List<Factor>> split(Problem problem) {
        List<Timed> poses = problem.poses();
        double seconds = poses.get(poses.size() - 1).time() - poses.get(0).time();
        int count = (int) Math.max(LEAST_BLOCKS, Math.min(MOST_BLOCKS, seconds / LEAST_BLOCK_SECONDS));
        List<List<Factor>> groups = new ArrayList<>();
        for (Timed measurement : problem.measurements()) {
            int next = (int) ((long) groups.size() * poses.size() / count);
            if (groups.isEmpty()
                    || (groups.size() < count
                            && measurement.time() >= poses.get(next).time())) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(measurement.factor());
        }
        return groups;
    }
}
