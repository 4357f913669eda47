package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.lie.SGal3;
import org.sgal.solvers.ConnectedPart;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.GaugeConstraintChooser;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;

/** Splits a whole graph into connected components, and fixes the {@link Gauge} of each at one variable, its anchor. */
public final class Anchors {
    private static final int NONE = -1;

    private final Problem problem;
    private final Variables variables;
    private final FactorJacobian jacobian;
    private final Component[] componentOf;
    private final List<Component> components = new ArrayList<>();
    private final int[] held;
    private final List<Unobservable> unobservable = new ArrayList<>();
    /** Created on first use, since a pose graph needs neither. */
    private @Nullable TestPoint given, perturbed;

    private static final class Component {
        int size, factors;
        /** The variable to hold, if any must be. */
        int candidate = NONE;
        /** The lowest variable in the world that is fixed or has a prior. */
        int withPrior = NONE;
        /** The candidate if it is held, or else the variable with a prior. */
        int anchor;
        /** Whether the graph's structure proves that no motion is free. */
        boolean observable;
        /** Null while all factors are known to be invariant. */
        @Nullable
        Gauge gauge;
        /** Whether a factor is undefined at both test points. */
        boolean undefined;
        /** Whether a factor has a zero Jacobian, as an inactive bound has. It may constrain a motion elsewhere. */
        boolean inactiveFactor;
        /** Whether it has a landmark and no relative pose measurement, so that its scale may be free. */
        boolean mayScale;

        @Nullable
        ScaleSymmetry scale;

        boolean holdsScale;
    }

    public Anchors(Problem problem) {
        this.problem = problem;
        variables = problem.variables();
        jacobian = new FactorJacobian(problem);
        componentOf = new Component[variables.count()];
        held = new int[variables.count()];
        split();
        findPriors();
        for (int f = 0; f < problem.factorCount(); f++) {
            test(f);
        }
        components.forEach(this::hold);
        holdScales();
    }

    /** The problem with the anchors held. */
    public Problem anchored() {
        return problem.holding(held);
    }

    /** The problem with only the anchors held that replace a missing prior. What {@link #unobservable} lists stays free. */
    public Problem anchoredWhereFloating() {
        int[] masks = new int[held.length];
        for (int v = 0; v < masks.length; v++) {
            Component component = componentOf[v];
            masks[v] = component.withPrior == NONE || (component.gauge == null && !component.holdsScale) ? held[v] : 0;
        }
        return problem.holding(masks);
    }

    public List<ConnectedPart> parts() {
        return components.stream()
                .map(each -> new ConnectedPart(
                        each.size, variables.key(each.anchor), Components.ofMask(held[each.anchor] & Masks.ALL)))
                .toList();
    }

    /** The directions that were held although their component has a prior or a fixed variable. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    private void split() {
        DisjointSets sets = new DisjointSets(variables.count());
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 1; slot < problem.arity(f); slot++) {
                sets.join(problem.variable(f, 0), problem.variable(f, slot));
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            int first = sets.find(v);
            Component component = first == v ? new Component() : componentOf[first];
            if (first == v) {
                components.add(component);
            }
            componentOf[v] = component;
            component.size++;
            int old = component.candidate;
            if (old == NONE
                    || Gauge.isBetterAnchor(
                            variables.kind(v), variables.key(v), variables.kind(old), variables.key(old))) {
                component.candidate = v;
            }
        }
    }

    private void findPriors() {
        boolean[] observable = StructuralObservability.of(problem), hasPrior = new boolean[variables.count()];
        for (int f = 0; f < problem.factorCount(); f++) {
            componentOf[problem.variable(f, 0)].factors++;
            hasPrior[problem.variable(f, 0)] |= problem.arity(f) == 1;
        }
        for (int v = 0; v < variables.count(); v++) {
            Component component = componentOf[v];
            if (Gauge.moves(variables.kind(v), variables.kind(component.candidate))) {
                component.observable |= observable[v]
                        && variables.isFrame(v)
                        && Masks.covers(variables.free(v), variables.free(component.candidate));
                int old = component.withPrior;
                if ((hasPrior[v] || variables.size(v) == 0)
                        && (old == NONE
                                || Long.compareUnsigned(
                                                variables.key(v).id(),
                                                variables.key(old).id())
                                        < 0)) {
                    component.withPrior = v;
                }
            }
        }
    }

    /** Adds a factor to its component's gauge: at the perturbed values, or at the given ones if it is undefined there. */
    private void test(int f) {
        int first = problem.variable(f, 0), last = problem.variable(f, problem.arity(f) - 1);
        Component component = componentOf[first];
        VariableKind anchor = variables.kind(component.candidate);
        if (!mayFloat(component)
                || Gauge.isInvariant(problem.rigid(f), variables.kind(first), variables.kind(last), anchor)) {
            return;
        }
        if (component.gauge == null) {
            component.gauge = new Gauge(anchor, (SGal3) given().value(component.candidate));
        }
        TestPoint at = perturbed();
        double[] columns = at.columns(jacobian, f);
        if (columns == null) {
            at = given();
            columns = at.columns(jacobian, f);
        }
        if (columns == null) {
            component.undefined = true;
            return;
        }
        Noise noise = problem.factor(f).noise();
        List<Gauge.Argument> arguments = new ArrayList<>(problem.arity(f));
        int rows = noise.dimension(), end = rows;
        for (int slot = 0; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            arguments.add(new Gauge.Argument(variables.kind(v), at.value(v), end));
            end += rows * variables.size(v);
        }
        component.inactiveFactor |=
                end > rows && Arrays.stream(columns, rows, end).allMatch(entry -> entry == 0);
        component.gauge.add(noise, columns, arguments);
    }

    private void hold(Component component) {
        int v = component.candidate;
        boolean hasPrior = component.withPrior != NONE;
        if (component.factors == 0 || (mayFloat(component) && component.gauge == null)) {
            held[v] = variables.free(v);
        } else if (component.gauge != null && !component.undefined && !(hasPrior && component.inactiveFactor)) {
            List<Gauge.Symmetry> symmetries = component.gauge.symmetries();
            held[v] = Gauge.heldComponents(symmetries);
            for (Gauge.Symmetry symmetry : hasPrior ? symmetries : List.<Gauge.Symmetry>of()) {
                unobservable.add(GaugeConstraintChooser.within(variables, variables.givenState(), v)
                        .constrain(v, symmetry.component() / 3, symmetry.motion())
                        .direction);
            }
        }
        component.anchor = held[v] != 0 || !hasPrior ? v : component.withPrior;
    }

    private void holdScales() {
        for (int v = 0; v < variables.count(); v++) {
            componentOf[v].mayScale |= variables.role(v) == Role.LANDMARK && variables.size(v) > 0;
        }
        for (int f = 0; f < problem.factorCount(); f++) {
            componentOf[problem.variable(f, 0)].mayScale &= problem.rigid(f) == 0;
        }
        List<Component> tested = components.stream()
                .filter(each -> each.mayScale && each.size > 1 && variables.isFrame(each.anchor))
                .toList();
        if (tested.isEmpty()) {
            return;
        }
        var atPerturbed = new ScaleSymmetry.Sample(variables, perturbed());
        var atGiven = new ScaleSymmetry.Sample(variables, given());
        tested.forEach(each -> each.scale = new ScaleSymmetry(problem, each.anchor, atPerturbed, atGiven));
        for (int f = 0; f < problem.factorCount(); f++) {
            ScaleSymmetry scale = componentOf[problem.variable(f, 0)].scale;
            if (scale != null) {
                scale.add(f);
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            ScaleSymmetry scale = componentOf[v].scale;
            if (scale != null) {
                scale.offer(v);
            }
        }
        for (Component component : tested) {
            Unobservable direction = Objects.requireNonNull(component.scale).hold(held);
            component.holdsScale = direction != null;
            component.scale = null;
            if (direction != null && component.withPrior != NONE) {
                unobservable.add(direction);
            }
        }
    }

    /**
     * Whether the component may move as a whole. It cannot with a wholly fixed state, or with only one variable. Any
     * free directions are then found by the factorization.
     */
    private boolean mayFloat(Component component) {
        int v = component.candidate, prior = component.withPrior;
        boolean fixed = prior != NONE
                && variables.isFrame(prior)
                && variables.size(prior) == 0
                && Masks.covers(variables.components(prior), variables.components(v));
        return !component.observable && !fixed && component.size > 1 && variables.isFrame(v) && variables.size(v) > 0;
    }

    private TestPoint given() {
        if (given == null) {
            given = TestPoint.given(variables);
        }
        return given;
    }

    private TestPoint perturbed() {
        if (perturbed == null) {
            boolean[] candidates = new boolean[variables.count()];
            components.forEach(each -> candidates[each.candidate] = true);
            perturbed = TestPoint.perturbed(variables, candidates);
        }
        return perturbed;
    }
}
