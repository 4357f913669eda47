package org.sgal.solvers.internal.problem;

import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.internal.RelativeLogarithm;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.variable.Masks;

/** Factors by index, each with the indices of its variables. */
public final class Problem {
    private final Variables variables;
    private final Factor[] factors;
    private final int[] givenIndex;
    private final int[] firstSlot;
    private final int[] variableInSlot;
    private final int[] logarithm;
    private final int[] rigid;
    private final Loss[] losses;

    /** All of a graph's factors. */
    public static Problem of(List<Factor> factors, Variables variables) {
        int[] givenIndex = IntStream.range(0, factors.size()).toArray();
        Problem problem = new Problem(factors.toArray(new Factor[0]), givenIndex, variables);
        PackingCheck.require(problem);
        return problem;
    }

    private Problem(Factor[] factors, int[] givenIndex, Variables variables) {
        this.factors = factors;
        this.givenIndex = givenIndex;
        this.variables = variables;
        firstSlot = new int[factors.length + 1];
        logarithm = new int[factors.length];
        rigid = new int[factors.length];
        losses = new Loss[factors.length];
        for (int f = 0; f < factors.length; f++) {
            Factor factor = factors[f];
            firstSlot[f + 1] = firstSlot[f] + factor.keys().size();
            losses[f] = factor.loss();
            rigid[f] = rigidComponents(factor);
            logarithm[f] = factor.residual() instanceof RelativeLogarithm ? rigid[f] : 0;
        }
        variableInSlot = new int[firstSlot[factors.length]];
        for (int f = 0; f < factors.length; f++) {
            List<Key<?>> keys = factors[f].keys();
            for (int slot = 0; slot < keys.size(); slot++) {
                variableInSlot[firstSlot[f] + slot] = indexOf(keys.get(slot), f);
            }
        }
    }

    private Problem(Problem original, Variables variables, Loss[] losses) {
        factors = original.factors;
        givenIndex = original.givenIndex;
        firstSlot = original.firstSlot;
        variableInSlot = original.variableInSlot;
        logarithm = original.logarithm;
        rigid = original.rigid;
        this.variables = variables;
        this.losses = losses;
    }

    /** This problem with the components in each variable's mask held. */
    public Problem holding(int[] masks) {
        return new Problem(this, variables.holding(masks), losses);
    }

    /** This problem with each factor under the loss at its index. */
    public Problem withLosses(Loss[] others) {
        return new Problem(this, variables, others);
    }

    /** The factors that are marked, in their order and under their own losses. */
    public Problem subset(boolean[] kept) {
        int[] chosen = IntStream.range(0, factors.length).filter(f -> kept[f]).toArray();
        return new Problem(
                IntStream.of(chosen).mapToObj(this::factor).toArray(Factor[]::new),
                IntStream.of(chosen).map(this::givenIndex).toArray(),
                variables);
    }

    public Variables variables() {
        return variables;
    }

    public int factorCount() {
        return factors.length;
    }

    public Factor factor(int f) {
        return factors[f];
    }

    public Loss loss(int f) {
        return losses[f];
    }

    /** The factor's index in the user's graph. */
    public int givenIndex(int f) {
        return givenIndex[f];
    }

    public int arity(int f) {
        return firstSlot[f + 1] - firstSlot[f];
    }

    public int variable(int f, int slot) {
        return variableInSlot[firstSlot[f] + slot];
    }

    /** The mask of the {@link Components} that a {@link RelativeLogarithm} measures, or 0 for any other factor. */
    public int logarithm(int f) {
        return logarithm[f];
    }

    /** See {@link #rigidComponents}. */
    public int rigid(int f) {
        return rigid[f];
    }

    /** The mask of the subgroup in which a factor measures the whole relative transform of two variables, or 0. */
    public static int rigidComponents(Factor factor) {
        List<Key<?>> keys = factor.keys();
        if (!(factor.residual() instanceof RelativeMeasurement relative)
                || keys.size() != 2
                || !keys.get(0).type().equals(SGal3.GROUP)
                || !keys.get(1).type().equals(SGal3.GROUP)) {
            return 0;
        }
        int mask = relative.measured().mask();
        return (mask == Masks.PLANAR || mask == Masks.POSE || mask == Masks.ALL)
                        && Integer.bitCount(mask) == factor.noise().dimension()
                ? mask
                : 0;
    }

    /** The number of residual rows minus the number of unknowns. */
    public long degreesOfFreedom() {
        long freedom = 0;
        for (Factor factor : factors) {
            freedom += factor.noise().dimension();
        }
        for (int v = 0; v < variables.count(); v++) {
            freedom -= variables.size(v);
        }
        return freedom;
    }

    /** Like {@code factor 3, Between[x0, x1],}. */
    public String describe(int f) {
        return "factor " + givenIndex[f] + ", " + factors[f] + ",";
    }

    private int indexOf(Key<?> key, int f) {
        int v = variables.indexOf(key);
        if (v < 0) {
            throw new IllegalArgumentException(describe(f) + " needs the " + key.type() + " " + key
                    + ", but the values hold no such " + key.type() + "; insert one");
        }
        return v;
    }
}
