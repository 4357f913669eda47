package org.sgal.cli.solve;

import java.util.HashMap;
import java.util.Map;
import org.sgal.cli.console.Choice;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * The value of {@code --loss}.
 *
 * @param scale NaN to let it follow the dimension of each factor
 */
record LossChoice(Loss.Kind kind, double scale) {
    /** A copy of the graph with each factor under this loss in place of its own. */
    FactorGraph applyTo(FactorGraph graph) {
        Map<Integer, Loss> byDimension = new HashMap<>();
        var robust = new FactorGraph(graph.epochNanos());
        for (Factor factor : graph.factors()) {
            robust.add(
                    factor.withLoss(byDimension.computeIfAbsent(factor.noise().dimension(), this::loss)));
        }
        return robust;
    }

    private Loss loss(int dimension) {
        return Loss.of(kind, Double.isNaN(scale) ? usualScale(dimension) : scale);
    }

    /** The constants keep 95 % efficiency on one Gaussian error; the norm of several grows with their root. */
    private double usualScale(int dimension) {
        return switch (kind) {
            case NONE, HUBER -> 1.345 * Math.sqrt(dimension);
            case CAUCHY -> 2.385 * Math.sqrt(dimension);
            case GEMAN_MCCLURE -> 3.787 * Math.sqrt(dimension);
            case TUKEY -> 4.685 * Math.sqrt(dimension);
            case DCS -> dimension;
        };
    }

    /** Reads {@code NAME[:SCALE]}. */
    static final class Parser implements ITypeConverter<LossChoice> {
        @Override
        public LossChoice convert(String text) {
            int colon = text.indexOf(':');
            Loss.Kind kind = new Choice<>(Loss.Kind.class).convert(colon < 0 ? text : text.substring(0, colon));
            return new LossChoice(kind, colon < 0 ? Double.NaN : scale(text.substring(colon + 1)));
        }

        private static double scale(String text) {
            try {
                return Loss.huber(Double.parseDouble(text)).scale();
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException("the scale '" + text + "' must be a positive number, as in huber:2");
            }
        }
    }
}
