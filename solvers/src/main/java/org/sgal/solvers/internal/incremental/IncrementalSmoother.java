package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.incremental.optimize.CovarianceQueries;
import org.sgal.solvers.internal.incremental.optimize.HeldDirections;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.incremental.window.BodyPaths;
import org.sgal.solvers.internal.incremental.window.MarginalPriors;
import org.sgal.solvers.internal.incremental.window.SlidingWindow;
import org.sgal.solvers.internal.incremental.window.StampedFactors;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKinds;

/**
 * The implementation of {@code Smoother}. An update validates its input, optimizes, moves stamped factors to the
 * states around their times, and then slides the window: it marginalizes the variables that have become too old.
 */
public final class IncrementalSmoother {

    private final IncrementalOptimizer optimizer;
    private final CovarianceQueries queries;
    private final SlidingWindow window;
    private final BodyPaths paths = new BodyPaths();
    private final StampedFactors stampedFactors;
    private final VariableKinds kinds = new VariableKinds();
    private final @Nullable Predicate<Key<?>> isState;
    private long updates;
    private long nextHandle;
    private long epochNanos;
    /** The batch covariances, from their first use until the next update. */
    private @Nullable Covariances batch;

    /** What an update did; see {@code UpdateResult}. */
    public record Report(
            List<Long> handles,
            boolean converged,
            int iterations,
            int eliminated,
            Values marginalized,
            List<Finding> findings) {}

    /** The predicate, if there is one, tells the states in place of their role. */
    public IncrementalSmoother(SmootherOptions options, @Nullable Predicate<Key<?>> isState) {
        optimizer = new IncrementalOptimizer(options.maxIterations());
        queries = new CovarianceQueries(optimizer);
        window = new SlidingWindow(options.lag(), options.window());
        stampedFactors = new StampedFactors(optimizer, paths);
        this.isState = isState;
    }

    /** A smoother that keeps the whole graph. */
    public IncrementalSmoother() {
        this(SmootherOptions.defaults(), null);
    }

    public Report update(FactorGraph factors, Values values) {
        return update(factors, values, List.of());
    }

    public Report update(FactorGraph factors, Values values, Collection<Long> removed) {
        List<Long> handles = LongStream.range(nextHandle, nextHandle + factors.size())
                .boxed()
                .toList();
        Report report = update(factors, values, handles, removed, false);
        nextHandle += handles.size();
        return report;
    }

    public void resume(FactorGraph graph, Values values, List<Long> handles, long next) {
        List<Long> own = handles.stream()
                .filter(handle -> handle != FactorTerm.NO_HANDLE)
                .toList();
        if (handles.size() != graph.size()
                || Set.copyOf(own).size() < own.size()
                || own.stream().anyMatch(handle -> handle < 0 || handle >= next)) {
            throw new IllegalArgumentException(
                    "the " + graph.size() + " factors need a handle each, all different and below " + next
                            + ", or -1; pass what the smoother gave");
        }
        update(graph, values, handles, List.of(), false);
        nextHandle = next;
    }

    public Report attach(
            @Nullable Key<?> ofBody, StampedResidual residual, Noise noise, Loss loss, List<Key<?>> others) {
        int clock = residual.clockVariable() - 2;
        if (clock >= others.size() || (clock >= 0 && others.get(clock).type() != SGal3.GROUP)) {
            throw new IllegalArgumentException(residual.getClass().getSimpleName()
                    + " needs its extrinsics or clock as key " + clock + " after the states, but has " + others);
        }
        double time = residual.stamp() + (clock < 0 ? 0 : ((SGal3) estimate(others.get(clock))).time());
        NavigableMap<Double, VariableNode> body = paths.bodyOf(ofBody);
        Optional<String> gap = BodyPaths.gap(body, time);
        if (gap.isPresent()) {
            String warning = residual.getClass().getSimpleName() + " stamped " + residual.stamp() + " s was dropped: "
                    + gap.get();
            return new Report(
                    List.of(),
                    true,
                    0,
                    0,
                    new Values(),
                    List.of(Finding.of(
                            body.size() >= 2 && time < body.firstKey()
                                    ? SmootherCode.MEASUREMENT_TOO_OLD
                                    : SmootherCode.MEASUREMENT_TOO_EARLY,
                            warning)));
        }
        BodyPaths.Interval interval = BodyPaths.around(body, time);
        List<Key<?>> keys = new ArrayList<>(List.of(interval.first().key, interval.second().key));
        keys.addAll(others);
        Report report = update(
                new FactorGraph().add(new Factor(residual, noise, loss, keys)),
                new Values(),
                List.of(nextHandle),
                List.of(),
                true);
        nextHandle++;
        return report;
    }

    private Report update(
            FactorGraph factors, Values values, List<Long> handles, Collection<Long> removed, boolean attaches) {
        if (factors.epochNanos() != 0
                && factors.epochNanos() != epochNanos
                && !optimizer.nodes().isEmpty()) {
            throw new IllegalArgumentException("the update has the epoch " + factors.epochNanos()
                    + " ns, but the smoother has " + epochNanos + "; count all times from one epoch");
        }
        batch = null;
        List<Finding> findings = new ArrayList<>();
        List<VariableNode> nodes = newNodes(values);
        List<FactorTerm> terms = new ArrayList<>(factors.size());
        for (Factor factor : factors.factors()) {
            terms.add(term(handles.get(terms.size()), factor, values, nodes));
        }
        List<VariableNode> states = nodes.stream()
                .filter(node -> isState != null ? isState.test(node.key) : node.isState())
                .sorted(Comparator.comparingDouble((VariableNode node) -> time(node.pointValue))
                        .thenComparing(node -> node.key.id(), Long::compareUnsigned))
                .toList();
        terms.forEach(term ->
                caveat(term).ifPresent(text -> findings.add(Finding.of(SolverCode.RESIDUAL_CAVEAT, text))));

        IncrementalOptimizer.Progress progress = optimizer.apply(
                new IncrementalOptimizer.Change(nodes, terms, List.of(), oldTerms(removed), !removed.isEmpty()));

        List<VariableNode> disconnected = progress.free().anchors().stream()
                .filter(anchor -> anchor.arrival == updates ? startsAnotherComponent(anchor) : !removed.isEmpty())
                .toList();
        HeldDirections.disconnected(disconnected).ifPresent(findings::add);
        updates++;
        epochNanos = factors.epochNanos() != 0 ? factors.epochNanos() : epochNanos;
        progress.free().finding().ifPresent(findings::add);
        enlist(nodes, states, findings);
        if (attaches) {
            stampedFactors.add(terms.get(0));
        }
        Values marginalized = new Values();
        try {
            progress = progress.then(stampedFactors.move());
            progress = progress.then(slide(marginalized, findings));
        } catch (RuntimeException | OutOfMemoryError failure) {
            // The update is accepted, and the step that failed has been undone.
            findings.add(
                    Finding.of(SmootherCode.WINDOW_STALLED, "the window could not advance: " + failure.getMessage()));
        }
        progress.worstModel()
                .ifPresent(
                        term -> findings.add(
                                Finding.of(
                                        SmootherCode.UPDATE_NOT_CONVERGED,
                                        "not converged: " + term
                                                + " still disagrees with its linearization; allow more iterations, improve the initial guess, or check its Jacobians")));
        return new Report(
                handles,
                progress.worstModel().isEmpty(),
                progress.iterations(),
                progress.eliminated(),
                marginalized,
                List.copyOf(findings));
    }

    /** Whether a new anchor holds only new variables, although a state was here before. */
    private boolean startsAnotherComponent(VariableNode anchor) {
        return optimizer.components.isNew(anchor)
                && optimizer.nodes().stream().anyMatch(node -> node.arrival < updates && node.isState());
    }

    private List<VariableNode> newNodes(Values values) {
        List<VariableNode> nodes = new ArrayList<>(values.size());
        for (Key<?> key : values.keys()) {
            if (optimizer.find(key.id()) != null) {
                throw new IllegalArgumentException(key + " has a value already; give only the variables that are new");
            }
            VariableNode node = new VariableNode(key, kinds.of(values, key), values.get(key), updates);
            if (!Arrays.stream(node.given).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(key + " must be finite, but is " + Arrays.toString(node.given));
            }
            nodes.add(node);
        }
        return nodes;
    }

    private FactorTerm term(long handle, Factor factor, Values values, List<VariableNode> newNodes) {
        VariableNode[] arguments = new VariableNode[factor.keys().size()];
        for (int slot = 0; slot < arguments.length; slot++) {
            Key<?> key = factor.keys().get(slot);
            int index = values.indexOf(key);
            if (index < 0 && !contains(key)) {
                throw new IllegalArgumentException(factor + " needs " + missing(key));
            }
            arguments[slot] = index >= 0 ? newNodes.get(index) : node(key);
        }
        return new FactorTerm(handle, factor, arguments);
    }

    private List<FactorTerm> oldTerms(Collection<Long> handles) {
        List<FactorTerm> terms = new ArrayList<>();
        for (long handle : new LinkedHashSet<>(handles)) {
            FactorTerm term = optimizer.term(handle);
            if (term == null) {
                throw new IllegalArgumentException("factor " + handle
                        + (handle < 0 || handle >= nextHandle
                                ? " does not exist; the handles so far are below " + nextHandle
                                : " cannot be removed: it was removed already, or has left the window"));
            }
            terms.add(term);
        }
        return terms;
    }

    private static Optional<String> caveat(FactorTerm term) {
        if (Problem.rigidComponents(term.factor) != 0) {
            return Optional.empty();
        }
        Values values = new Values();
        for (VariableNode node : term.arguments) {
            if (!values.contains(node.key)) {
                node.insertInto(values, node.pointValue);
            }
        }
        return term.factor.residual().caveat(term.factor.keys(), values).map(caveat -> term + " " + caveat);
    }

    private void enlist(List<VariableNode> nodes, List<VariableNode> states, List<Finding> findings) {
        for (VariableNode state : states) {
            boolean held = state.kind.isFrame() && (state.kind.free() & Masks.TIME) == 0;
            double time = time(held ? state.kind.value(state.given, 0) : optimizer.estimate(state));
            if (state.kind.isFrame()) {
                paths.add(state, time);
            }
            if (window.isLimited()) {
                window.addState(state, time, findings);
            }
        }
        if (window.isLimited() && nodes.size() > states.size()) {
            Set<VariableNode> listed = new HashSet<>(states);
            nodes.stream().filter(node -> !listed.contains(node)).forEach(node -> window.addOther(node, findings));
        }
    }

    private Optional<IncrementalOptimizer.Progress> slide(Values marginalized, List<Finding> findings) {
        List<VariableNode> expired = window.isLimited() ? window.expired() : List.of();
        if (expired.isEmpty()) {
            return Optional.empty();
        }
        List<Object> last = expired.stream().map(optimizer::estimate).toList();
        IncrementalOptimizer.Progress progress = optimizer.apply(MarginalPriors.of(expired, optimizer, findings));
        for (int k = 0; k < expired.size(); k++) {
            expired.get(k).insertInto(marginalized, last.get(k));
            paths.remove(expired.get(k));
        }
        window.remove(expired);
        return Optional.of(progress);
    }

    public boolean contains(Key<?> key) {
        VariableNode node = optimizer.find(key.id());
        return node != null && node.key.equals(key);
    }

    public Object estimate(Key<?> key) {
        return optimizer.estimate(node(key));
    }

    public SGal3 stateAt(@Nullable Key<?> ofBody, double time) {
        NavigableMap<Double, VariableNode> body = paths.bodyOf(ofBody);
        Optional<String> gap = BodyPaths.gap(body, time);
        if (gap.isPresent()) {
            throw new IllegalArgumentException(gap.get());
        }
        BodyPaths.Interval interval = BodyPaths.around(body, time);
        SGal3 first = (SGal3) optimizer.estimate(interval.first()),
                second = (SGal3) optimizer.estimate(interval.second());
        return first.interpolate(second, (time - first.time()) / (second.time() - first.time()));
    }

    /** From the Bayes tree, or else from a batch factorization. */
    public DMatrixRMaj covariance(List<Key<?>> keys) {
        return queries.covariance(keys.stream().map(this::node).toList()).orElseGet(() -> {
            if (batch == null) {
                Problem problem = anchors().anchoredWhereFloating();
                batch = new Covariances(
                        Covariances.factor(problem, new Workers(1)),
                        problem.variables().givenState());
            }
            batch.imprecision().ifPresent(finding -> {
                throw new IllegalStateException(finding.message());
            });
            return batch.joint(keys);
        });
    }

    public double chi2Of(Factor candidate) {
        return queries.chi2(term(FactorTerm.NO_HANDLE, candidate, new Values(), List.of()));
    }

    public List<Unobservable> unobservable() {
        if (optimizer.tree.freeDirections() == 0
                && optimizer.nodes().stream().noneMatch(optimizer.components::isPartlyConstrained)) {
            return List.of();
        }
        Anchors anchors = anchors();
        Problem problem = anchors.anchored();
        return Stream.concat(
                        anchors.unobservable().stream(),
                        Covariances.factor(problem, new Workers(1)).unobservable().stream())
                .sorted(Comparator.comparingInt(
                                (Unobservable each) -> problem.variables().indexOf(each.variable()))
                        .thenComparing(Unobservable::part))
                .toList();
    }

    private Anchors anchors() {
        return new Anchors(Problem.of(graph().factors(), new Variables(values())));
    }

    public Values values() {
        Values values = new Values();
        optimizer.nodes().forEach(node -> node.insertInto(values, optimizer.estimate(node)));
        return values;
    }

    public FactorGraph graph() {
        FactorGraph graph = new FactorGraph(epochNanos);
        optimizer.terms().forEach(term -> graph.add(term.factor));
        return graph;
    }

    public List<Long> handles() {
        return optimizer.terms().stream().map(term -> term.handle).toList();
    }

    public long nextHandle() {
        return nextHandle;
    }

    private VariableNode node(Key<?> key) {
        if (!contains(key)) {
            throw new IllegalArgumentException("the smoother lacks " + missing(key));
        }
        return Objects.requireNonNull(optimizer.find(key.id()));
    }

    private String missing(Key<?> key) {
        return "the " + key.type() + " " + key
                + (window.isLimited() ? ", which was never added or has left the window" : ", which was never added")
                + "; check the key, or add its value";
    }

    private static double time(Object value) {
        return value instanceof SGal3 state ? state.time() : 0;
    }
}
