package org.sgal.benchmarks.micro;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.sgal.factors.Between;
import org.sgal.factors.RelativePose;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** The time for one relative factor, on a chain whose residuals are not zero. */
@SuppressWarnings("NullAway.Init") // JMH calls prepare().
public class FactorBenchmark extends Microbenchmark {
    private static final int FACTORS = 1000;

    @Param({"SE2", "SE3", "SGal3"})
    public String group = "";

    private BinaryResidual<SGal3, SGal3> residual;
    private SGal3[] frames;
    private double[] error;
    private List<JacobianBlock> jacobians;
    private Objective objective;
    private double[] state;
    private double[] gradient;
    private double[] matrix;

    @Setup
    public void prepare() {
        Components free;
        SGal3Tangent step = SGal3Tangent.of(1, -0.2, 0.1, 0.3, 0.1, -0.4, 0.2, -0.1, 0.3, 0.5);
        SGal3 measured = SGal3.exp(step.times(1.05));
        SGal3 actual = SGal3.exp(step);
        switch (group) {
            case "SE2" -> {
                free = Components.PLANAR;
                residual = RelativePose.planar(1.05, -0.2, 0.32);
                actual = SGal3.ofPlanarPose(1, -0.2, 0.3);
            }
            case "SE3" -> {
                free = Components.POSE;
                residual = RelativePose.of(measured.pose());
                actual = actual.pose();
            }
            default -> {
                free = Components.ALL;
                residual = Between.of(measured);
            }
        }
        int rows = residual.dimension();
        error = new double[rows];
        jacobians = List.of(new JacobianBlock(rows, SGal3.DIMENSION), new JacobianBlock(rows, SGal3.DIMENSION));
        buildChain(actual, free);
    }

    private void buildChain(SGal3 step, Components free) {
        var x = Symbol.of('x', SGal3.GROUP);
        FactorGraph graph = new FactorGraph();
        Values values = new Values().insert(x.at(0), SGal3.IDENTITY, free);
        frames = new SGal3[FACTORS + 1];
        frames[0] = SGal3.IDENTITY;
        for (int i = 1; i <= FACTORS; i++) {
            frames[i] = frames[i - 1].compose(step);
            values.insert(x.at(i), frames[i], free);
            graph.add(residual, Noise.ofSigma(error.length, 0.1 + 1e-4 * i), x.at(i - 1), x.at(i));
        }
        Problem problem = Problem.of(graph.factors(), new Variables(values));
        objective = new Objective(problem, new Workers(1));
        state = problem.variables().givenState();
        gradient = new double[objective.layout().dimension()];
        matrix = new SupernodalCholesky(objective.layout().symbolic(), objective.workers()).values();
    }

    /** The public method: the residual and both Jacobians, with ten columns each. */
    @Benchmark
    @OperationsPerInvocation(FACTORS)
    public double evaluate() {
        double sum = 0;
        for (int i = 0; i < FACTORS; i++) {
            jacobians.forEach(JacobianBlock::clear);
            residual.evaluate(frames[i], frames[i + 1], error, jacobians.get(0), jacobians.get(1));
            sum += error[0];
        }
        return sum;
    }

    /** The solver's path: the residual, both Jacobians and the gradient. */
    @Benchmark
    @OperationsPerInvocation(FACTORS)
    public double gradient() {
        return objective.linearize(state, gradient, null);
    }

    /** The Jacobians, and JᵀΩJ added into the Cholesky factor's panels. */
    @Benchmark
    @OperationsPerInvocation(FACTORS)
    public double normalEquations() {
        return objective.linearize(state, gradient, matrix);
    }
}
