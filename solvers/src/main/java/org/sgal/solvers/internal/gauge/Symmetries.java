package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.GaugeConstraintChooser;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Workspace;

/** Finds the motions of the whole world that change none of a connected part's factors. */
final class Symmetries {
    private static final double PERTURBATION = 0.01;

    private final Problem problem;
    private final Variables variables;
    private final double[] state;
    private final int anchor;
    private final WorldMotions motions;
    private final FactorJacobian caller;
    private final List<Unobservable> findings = new ArrayList<>();
    private double[] columns = {};
    private boolean evaluable = true;
    private boolean sawFlatFactor;

    Symmetries(Problem problem, double[] perturbed, int anchor) {
        this.problem = problem;
        this.state = perturbed;
        this.anchor = anchor;
        variables = problem.variables();
        motions = new WorldMotions(variables.kind(anchor), variables.frame(anchor, state));
        caller = new FactorJacobian(problem);
    }

    /**
     * The given state, with all but the marked variables moved a little. A symmetry holds at every state, whereas a
     * start such as all zeros leaves directions free that the solution does not.
     */
    static double[] shake(Variables variables, boolean[] still) {
        double[] given = variables.givenState(), state = given.clone();
        SplittableRandom random = new SplittableRandom(1);
        Workspace workspace = new Workspace();
        for (int v = 0; v < variables.count(); v++) {
            if (!still[v] && variables.size(v) > 0) {
                double[] step = new double[variables.size(v)];
                Arrays.setAll(step, k -> PERTURBATION * (2 * random.nextDouble() - 1));
                variables.kind(v).retract(given, given, variables.at(v), step, 0, state, workspace);
            }
        }
        return state;
    }

    /** Counts a factor. One that the perturbation has taken out of its domain is counted at the given values. */
    void add(int f) {
        evaluable &= add(f, state) || add(f, variables.givenState());
    }

    private boolean add(int f, double[] at) {
        int rows = problem.factor(f).noise().dimension();
        if (columns.length < rows * (1 + FactorJacobian.unknowns(problem, f))) {
            columns = FactorJacobian.allocate(problem, f);
        }
        try {
            if (Double.isNaN(caller.columns(f, v -> variables.value(v, at), false, columns)[0])) {
                return false;
            }
        } catch (IllegalArgumentException outsideItsDomain) {
            // The solve reports the failure if it is not due to the perturbation.
            return false;
        }
        int end = rows * (1 + FactorJacobian.unknowns(problem, f));
        sawFlatFactor |= end > rows && Arrays.stream(columns, rows, end).allMatch(entry -> entry == 0);
        motions.begin(rows);
        for (int slot = 0, first = rows; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            motions.add(variables.kind(v), variables.value(v, at), columns, first);
            first += rows * variables.size(v);
        }
        motions.resist(problem.factor(f).noise());
        return true;
    }

    /** Whether a factor resists nothing here, as a bound that is not reached. It may resist a symmetry elsewhere. */
    boolean sawFlatFactor() {
        return sawFlatFactor;
    }

    /** Chooses one of the anchor's components to hold for each symmetry, and returns their mask. */
    int chooseComponents() {
        int held = 0;
        for (WorldMotions.Symmetry symmetry : evaluable ? motions.symmetries() : List.<WorldMotions.Symmetry>of()) {
            held |= 1 << symmetry.component;
            findings.add(GaugeConstraintChooser.within(variables, state, anchor)
                    .hold(anchor, symmetry.component / 3, symmetry.motion)
                    .finding);
        }
        return held;
    }

    /** The symmetries by name, once the components are chosen. */
    List<Unobservable> findings() {
        return findings;
    }
}
