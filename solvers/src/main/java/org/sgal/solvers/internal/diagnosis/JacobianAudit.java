package org.sgal.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.sgal.graph.Finding;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.Differences;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Looks for a wrong Jacobian where a solve stopped. With one, the steps vanish at a point that is no minimum. A few
 * factors of each class are compared with differences, since a fault in a formula shows in all that use it.
 */
public final class JacobianAudit {
    private static final int CHECKS_PER_CLASS = 8;
    /** The relative error at which a column is wrong. Omitting terms of the order of the residual is common and harmless. */
    private static final double WRONG = 0.05;

    private JacobianAudit() {}

    /** Whether the true Jacobians predict a larger decrease than the given one. The diagonal is that of H. */
    public static boolean hidesDecrease(Objective objective, double[] state, double[] diagonal, double decrease) {
        Problem problem = objective.problem();
        for (int f : sample(objective, state)) {
            Noise noise = problem.factor(f).noise();
            double[] stated = FactorJacobian.columns(problem, f, state),
                    numerical = FactorJacobian.differencedColumns(problem, f, state);
            double weight = problem.loss(f).weight(noise.chi2(stated));
            for (int slot = 0, rows = noise.dimension(), at = rows; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                for (int k = 0; k < problem.variables().size(v); k++, at += rows) {
                    double[] deviation = difference(numerical, stated, at, rows);
                    double slope = weight * product(noise, deviation, stated),
                            curvature = diagonal[objective.layout().offset(v) + k];
                    if (isWrong(noise, deviation, numerical, at)
                            && slope * slope > decrease * (curvature + weight * noise.chi2(deviation))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Names the factor whose Jacobian has the largest relative error, if any is wrong. */
    public static Optional<Finding> wrongJacobian(Objective objective, double[] state) {
        int f = objective.generalFactorCount() == 0 ? -1 : worstFactor(objective, state);
        return f < 0
                ? Optional.empty()
                : Optional.of(Findings.aboutFactor(
                        SolverCode.WRONG_JACOBIAN,
                        objective.problem(),
                        f,
                        "has a Jacobian that disagrees with its error: test it with JacobianChecker.verify"));
    }

    private static int worstFactor(Objective objective, double[] state) {
        Problem problem = objective.problem();
        int worstFactor = -1;
        double worst = 0;
        for (int f : sample(objective, state)) {
            Noise noise = problem.factor(f).noise();
            double[] stated = FactorJacobian.columns(problem, f, state),
                    numerical = FactorJacobian.differencedColumns(problem, f, state);
            double missed = 0, whole = 0;
            for (int rows = noise.dimension(), at = rows; at < stated.length; at += rows) {
                double[] deviation = difference(numerical, stated, at, rows);
                missed += isWrong(noise, deviation, numerical, at) ? noise.chi2(deviation) : 0;
                whole += noise.chi2(Arrays.copyOfRange(numerical, at, at + rows)) + noise.chi2(deviation);
            }
            if (missed / whole > Math.max(worst, Differences.TOLERANCE)) {
                worst = missed / whole;
                worstFactor = f;
            }
        }
        return worstFactor;
    }

    /** The factors of each class with the highest chi2, where a wrong Jacobian shows most. */
    private static List<Integer> sample(Objective objective, double[] state) {
        Problem problem = objective.problem();
        objective.cost(state);
        double[] chi2 = objective.factorChi2();
        Map<Class<?>, PriorityQueue<Integer>> byClass = new LinkedHashMap<>();
        for (int f = 0; f < chi2.length; f++) {
            if (problem.logarithm(f) == 0) {
                PriorityQueue<Integer> worst = byClass.computeIfAbsent(
                        problem.factor(f).residual().getClass(),
                        any -> new PriorityQueue<>(Comparator.comparingDouble(g -> chi2[g])));
                worst.add(f);
                if (worst.size() > CHECKS_PER_CLASS) {
                    worst.remove();
                }
            }
        }
        return byClass.values().stream().flatMap(Collection::stream).sorted().toList();
    }

    private static boolean isWrong(Noise noise, double[] deviation, double[] numerical, int at) {
        return noise.chi2(deviation)
                > WRONG * WRONG * noise.chi2(Arrays.copyOfRange(numerical, at, at + deviation.length));
    }

    private static double[] difference(double[] a, double[] b, int at, int rows) {
        double[] difference = new double[rows];
        Arrays.setAll(difference, row -> a[at + row] - b[at + row]);
        return difference;
    }

    private static double product(Noise noise, double[] a, double[] b) {
        double sum = 0;
        for (int row = 0; row < a.length; row++) {
            for (int column = 0; column < a.length; column++) {
                sum += a[row] * noise.information(row, column) * b[column];
            }
        }
        return sum;
    }
}
