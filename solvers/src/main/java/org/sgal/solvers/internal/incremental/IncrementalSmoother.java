package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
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
import org.sgal.graph.Setting;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.SmootherOptions;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.incremental.optimize.CovarianceQueries;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer.Change;
import org.sgal.solvers.internal.incremental.optimize.IncrementalOptimizer.Progress;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.incremental.window.BodyPath;
import org.sgal.solvers.internal.incremental.window.LeverArmCorrection;
import org.sgal.solvers.internal.incremental.window.MarginalPriors;
import org.sgal.solvers.internal.incremental.window.SlidingWindow;
import org.sgal.solvers.internal.incremental.window.StampedFactors;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKinds;

/**
 * The implementation of {@code Smoother}. An update validates its input, optimizes, moves stamped factors to the states
 * around their times, and then slides the window: it retires old states, and replaces the variables that leave by
 * marginal priors.
 */
public final class IncrementalSmoother {
    private final IncrementalOptimizer optimizer;
    private final CovarianceQueries queries;
    private final SlidingWindow window;
    private final StampedFactors stampedFactors;
    private final VariableKinds kinds = new VariableKinds();
    private final @Nullable Predicate<Key<?>> isState;
    private final Predicate<Key<?>> isPermanent;
    private long updates;
    private long nextHandle;
    private long epochNanos;
    private boolean updating;
    /** The batch covariances, from their first use until the next update. */
    private @Nullable Covariances batch;

    /** What an update did; see {@code UpdateResult}. */
    public record Report(
            List<Long> handles,
            boolean converged,
            int iterations,
            int eliminated,
            double chi2,
            long degreesOfFreedom,
            Values marginalized,
            List<Finding> findings) {}

    private enum Call {
        UPDATE,
        ATTACH,
        RESUME
    }

    /** The first predicate, if there is one, tells the states in place of their role. */
    public IncrementalSmoother(
            SmootherOptions options, @Nullable Predicate<Key<?>> isState, Predicate<Key<?>> isPermanent) {
        optimizer = new IncrementalOptimizer(options.maxIterations());
        queries = new CovarianceQueries(optimizer);
        window = new SlidingWindow(options);
        stampedFactors = new StampedFactors(optimizer, window);
        this.isState = isState;
        this.isPermanent = isPermanent;
    }

    /** A smoother that keeps the whole graph. */
    public IncrementalSmoother() {
        this(SmootherOptions.defaults(), null, _ -> false);
    }

    public Report update(FactorGraph factors, Values values) {
        return update(factors, values, List.of());
    }

    public Report update(FactorGraph factors, Values values, Collection<Long> removed) {
        return update(
                factors,
                values,
                LongStream.range(nextHandle, nextHandle + factors.size())
                        .boxed()
                        .toList(),
                removed,
                Call.UPDATE);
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
        update(graph, values, handles, List.of(), Call.RESUME);
        nextHandle = next;
    }

    public Report attach(
            @Nullable Key<?> ofBody, StampedResidual residual, Noise noise, Loss loss, List<Key<?>> others) {
        int clock = residual.clockVariable() - 2;
        String name = residual.getClass().getSimpleName();
        if (clock >= others.size() || (clock >= 0 && !others.get(clock).type().equals(SGal3.GROUP))) {
            throw new IllegalArgumentException(
                    name + " needs its extrinsics or clock as key " + clock + " after the states, but has " + others);
        }
        double time = residual.stamp() + (clock < 0 ? 0 : ((SGal3) estimate(others.get(clock))).time());
        BodyPath body = window.bodyOf(ofBody);
        Optional<Finding> gap = body.gap(time);
        if (gap.isPresent()) {
            Finding dropped = gap.get()
                    .between(name + " stamped " + residual.stamp() + " s was dropped: ", "")
                    .with("stamp", residual.stamp());
            return new Report(
                    List.of(),
                    true,
                    0,
                    0,
                    optimizer.fit().chi2(),
                    optimizer.fit().degreesOfFreedom(),
                    new Values(),
                    List.of(dropped));
        }
        BodyPath.Interval interval = body.around(time);
        List<Key<?>> keys = new ArrayList<>(List.of(interval.first().key, interval.second().key));
        keys.addAll(others);
        return update(
                new FactorGraph().add(new Factor(residual, noise, loss, keys)),
                new Values(),
                List.of(nextHandle),
                List.of(),
                Call.ATTACH);
    }

    private Report update(FactorGraph factors, Values values, List<Long> handles, Collection<Long> removed, Call call) {
        requireIdle();
        if (factors.epochNanos() != 0
                && factors.epochNanos() != epochNanos
                && !optimizer.nodes().isEmpty()) {
            throw new IllegalArgumentException("the update has the epoch " + factors.epochNanos()
                    + " ns, but the smoother has " + epochNanos + "; count all times from one epoch");
        }
        updating = true;
        try {
            batch = null;
            List<Finding> findings = new ArrayList<>();
            List<VariableNode> nodes = newNodes(values);
            List<FactorTerm> terms = new ArrayList<>(factors.size());
            for (Factor factor : factors.factors()) {
                terms.add(term(handles.get(terms.size()), factor, values, nodes));
                caveat(terms.getLast()).ifPresent(findings::add);
            }
            Progress progress = optimizer
                    .apply(new Change(nodes, terms, List.of(), oldTerms(removed), false))
                    .orElseThrow();
            // The update is accepted: a later failure becomes a finding.
            nextHandle += handles.size();
            epochNanos = factors.epochNanos() != 0 ? factors.epochNanos() : epochNanos;
            progress.held()
                    .disconnected(anchor -> anchor.arrival == updates ? hasEarlierState() : !removed.isEmpty(), updates)
                    .ifPresent(findings::add);
            progress.held().finding().ifPresent(findings::add);
            updates++;
            addToWindow(nodes, terms, call, findings);
            return finish(handles, progress, findings);
        } finally {
            updating = false;
        }
    }

    private void addToWindow(List<VariableNode> nodes, List<FactorTerm> terms, Call call, List<Finding> findings) {
        for (VariableNode node : nodes) {
            if (node.isState() && node.kind.isFrame()) {
                node.time = (node.kind.free() & Masks.TIME) == 0
                        ? node.given[Frames.TIME]
                        : ((SGal3) optimizer.estimate(node)).time();
            }
        }
        if (call == Call.RESUME) {
            window.resume(nodes);
            terms.forEach(stampedFactors::resume);
        } else {
            window.add(nodes, findings);
        }
        if (call == Call.ATTACH) {
            stampedFactors.add(terms.getFirst());
        }
    }

    private Report finish(List<Long> handles, Progress accepted, List<Finding> findings) {
        Progress progress = accepted;
        Values marginalized = new Values();
        Optional<Finding> poorFit = progress.converged() ? optimizer.fit().poorFit() : Optional.empty();
        try {
            progress = progress.then(stampedFactors.move());
            progress = progress.then(slide(marginalized, findings));
        } catch (RuntimeException | OutOfMemoryError failure) {
            // The step that failed has been undone, and a later update tries it again.
            findings.add(Finding.of(
                    SmootherCode.WINDOW_STALLED,
                    "the window could not advance: ",
                    String.valueOf(failure.getMessage())));
        }
        poorFit.ifPresent(findings::add);
        if (!progress.converged()) {
            Optional<FactorTerm> cause = optimizer.mostNonlinear();
            findings.add(Finding.of(
                            SmootherCode.UPDATE_NOT_CONVERGED,
                            "not converged",
                            cause.map(term -> ": " + term + " still disagrees with its linearization")
                                    .orElse(""),
                            "; the next update continues, or allow more iterations with ",
                            Setting.of("SmootherOptions.withMaxIterations"),
                            ", improve the initial guess, or check the Jacobians")
                    .about(cause.map(term -> term.factor.toString()).orElse("")));
        }
        return new Report(
                handles,
                progress.converged(),
                progress.iterations(),
                progress.eliminated(),
                optimizer.fit().chi2(),
                optimizer.fit().degreesOfFreedom(),
                marginalized,
                List.copyOf(findings));
    }

    private Optional<Progress> slide(Values marginalized, List<Finding> findings) {
        if (!window.isLimited()) {
            return Optional.empty();
        }
        List<VariableNode> retired = window.retire();
        retired.forEach(node -> node.insertInto(marginalized, optimizer.estimate(node)));
        List<VariableNode> leaving = retired.isEmpty() && window.hasStates() ? List.of() : window.leaving();
        if (leaving.isEmpty()) {
            return Optional.empty();
        }
        Values finished = new Values();
        leaving.stream()
                .filter(node -> !node.retired)
                .forEach(node -> node.insertInto(finished, optimizer.estimate(node)));
        Optional<Progress> progress = optimizer.apply(MarginalPriors.of(leaving, optimizer, findings));
        window.remove(leaving);
        marginalized.insertAll(finished);
        return progress;
    }

    private void requireIdle() {
        if (updating) {
            throw new IllegalStateException(
                    "the smoother was called from within its own update; a residual must use only the values that it is given");
        }
    }

    private boolean hasEarlierState() {
        return optimizer.nodes().stream().anyMatch(node -> node.arrival < updates && node.isState());
    }

    private List<VariableNode> newNodes(Values values) {
        List<VariableNode> nodes = new ArrayList<>(values.size());
        for (Key<?> key : values.keys()) {
            VariableNode old = optimizer.find(key.id());
            if (old != null) {
                throw new IllegalArgumentException(key
                        + (old.retired
                                ? " has left the window; give a new state a new key"
                                : " has a value already; give only the variables that are new"));
            }
            VariableNode node = new VariableNode(key, kinds.of(values, key), values.get(key), updates);
            if (!Arrays.stream(node.given).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(key + " must be finite, but is " + Arrays.toString(node.given));
            }
            node.state = isState != null ? isState.test(key) : node.state;
            node.permanent = isPermanent.test(key);
            nodes.add(node);
        }
        return nodes;
    }

    private FactorTerm term(long handle, Factor factor, Values values, List<VariableNode> newNodes) {
        VariableNode[] arguments = new VariableNode[factor.keys().size()];
        for (int slot = 0; slot < arguments.length; slot++) {
            Key<?> key = factor.keys().get(slot);
            int index = values.indexOf(key);
            if (index < 0 && !isInGraph(key)) {
                throw new IllegalArgumentException(factor + " needs " + missing(key));
            }
            arguments[slot] = index >= 0 ? newNodes.get(index) : node(key);
        }
        return new FactorTerm(handle, factor, LeverArmCorrection.of(factor), arguments);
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

    private static Optional<Finding> caveat(FactorTerm term) {
        if (Problem.rigidComponents(term.factor) != 0) {
            return Optional.empty();
        }
        Values values = new Values();
        for (VariableNode node : term.arguments) {
            if (!values.contains(node.key)) {
                node.insertInto(values, node.pointValue);
            }
        }
        return term.factor
                .residual()
                .caveat(term.factor.keys(), values)
                .map(caveat -> Finding.of(SolverCode.RESIDUAL_CAVEAT, term, " ", caveat)
                        .about(term.factor)
                        .with("handle", term.handle));
    }

    public boolean contains(Key<?> key) {
        VariableNode node = optimizer.find(key.id());
        return node != null && node.key.equals(key) && !node.retired;
    }

    /** Retired states count, because callers may use every variable that {@link #values} lists. */
    private boolean isInGraph(Key<?> key) {
        VariableNode node = optimizer.find(key.id());
        return node != null && node.key.equals(key);
    }

    public Object estimate(Key<?> key) {
        return optimizer.estimate(node(key));
    }

    public SGal3 stateAt(@Nullable Key<?> ofBody, double time) {
        BodyPath body = window.bodyOf(ofBody);
        BodyPath.Interval interval = body.amongRetired(time).orElseGet(() -> {
            body.gap(time).ifPresent(gap -> {
                throw new IllegalArgumentException(gap.message());
            });
            return body.around(time);
        });
        SGal3 first = (SGal3) optimizer.estimate(interval.first()),
                second = (SGal3) optimizer.estimate(interval.second());
        return first.interpolate(second, (time - first.time()) / (second.time() - first.time()));
    }

    public DMatrixRMaj covariance(List<Key<?>> keys) {
        requireIdle();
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
        requireIdle();
        return queries.chi2(term(FactorTerm.NO_HANDLE, candidate, new Values(), List.of()));
    }

    public List<Unobservable> unobservable() {
        if (!queries.mayHaveFreeDirections()) {
            return List.of();
        }
        Anchors anchors = anchors();
        Problem problem = anchors.anchored();
        List<Unobservable> found = Stream.concat(
                        anchors.unobservable().stream(),
                        Covariances.factor(problem, new Workers(1)).unobservable().stream())
                .sorted(Comparator.comparingInt(
                                (Unobservable each) -> problem.variables().indexOf(each.variable()))
                        .thenComparing(Unobservable::part))
                .toList();
        return found.isEmpty() ? queries.heldUnknowns() : found;
    }

    private Anchors anchors() {
        return new Anchors(Problem.of(graph().factors(), new Variables(values())));
    }

    public Values values() {
        Values values = new Values();
        window.inArrivalOrder(optimizer.nodes()).forEach(node -> node.insertInto(values, optimizer.estimate(node)));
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
        if (!isInGraph(key)) {
            throw new IllegalArgumentException("the smoother lacks " + missing(key));
        }
        return Objects.requireNonNull(optimizer.find(key.id()));
    }

    private String missing(Key<?> key) {
        return "the " + key.type() + " " + key
                + (window.isLimited() ? ", which was never added or has left the window" : ", which was never added")
                + "; check the key, or add its value";
    }
}
