package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.List;
import org.sgal.lie.SGal3;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.GaugeConstraintChooser;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** Finds the motions of the whole world that change none of a connected part's factors. */
final class Symmetries {

    private final Problem problem;
    private final Variables variables;
    private final Probe shaken;
    private final Probe given;
    private final int anchor;
    private final WorldMotions motions;
    private final FactorJacobian caller;
    private final List<Unobservable> findings = new ArrayList<>();

    private boolean evaluable = true;
    private boolean sawFlatFactor;

    Symmetries(Problem problem, int anchor, Probe shaken, Probe given) {
        this.problem = problem;
        this.shaken = shaken;
        this.given = given;
        this.anchor = anchor;
        variables = problem.variables();
        motions = new WorldMotions(variables.kind(anchor), (SGal3) shaken.value(anchor));
        caller = new FactorJacobian(problem);
    }

    /** Counts a factor. One that the perturbation has taken out of its domain is counted at the given values. */
    void add(int f) {
        evaluable &= add(f, shaken) || add(f, given);
    }

    private boolean add(int f, Probe at) {
        double[] columns = at.columns(caller, f);
        if (columns == null) {
            return false;
        }
        int rows = problem.factor(f).noise().dimension(), end = FactorJacobian.length(problem, f);
        sawFlatFactor |= end > rows && areZero(columns, rows, end);
        motions.begin(rows);
        for (int slot = 0, first = rows; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            motions.add(variables.kind(v), at.value(v), columns, first);
            first += rows * variables.size(v);
        }
        motions.resist(problem.factor(f).noise());
        return true;
    }

    private static boolean areZero(double[] columns, int from, int end) {
        for (int at = from; at < end; at++) {
            if (columns[at] != 0) {
                return false;
            }
        }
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
            findings.add(GaugeConstraintChooser.within(variables, shaken.numbers, anchor)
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
