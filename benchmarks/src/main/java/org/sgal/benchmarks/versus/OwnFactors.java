package org.sgal.benchmarks.versus;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;

/** Puts every factor of a graph behind a user's own residual, which tells the solver nothing but errors and Jacobians. */
final class OwnFactors {
    private record Forwarding(Residual inner) implements Residual {
        @Override
        public int dimension() {
            return inner.dimension();
        }

        @Override
        public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
            inner.evaluate(values, error, jacobians);
        }
    }

    private OwnFactors() {}

    static FactorGraph of(FactorGraph graph) {
        FactorGraph own = new FactorGraph(graph.epochNanos());
        for (Factor factor : graph.factors()) {
            own.add(new Factor(new Forwarding(factor.residual()), factor.noise(), factor.loss(), factor.keys()));
        }
        return own;
    }
}
