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
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKinds;

/** Takes a user's updates apart: checks them, solves, moves stamped factors to their frames, and slides the window. */
public final class IncrementalSmoother {

    private final IncrementalSystem system;
    private final Window window;
    private final Timeline timeline = new Timeline();
    private final Attachments attachments;
    private final VariableKinds kinds = new VariableKinds();
    private final @Nullable Predicate<Key<?>> isFrame;
    private long updates;
    private long nextHandle;
    private long epochNanos;

    /** What an update did; see {@code UpdateResult}. */
    public record Report(
            List<Long> handles,
            boolean converged,
            int iterations,
            int eliminated,
            Values marginalized,
            List<Finding> findings) {}

    public IncrementalSmoother(double lag, int frames, int maxIterations, @Nullable Predicate<Key<?>> isFrame) {
        system = new IncrementalSystem(maxIterations);
        window = new Window(lag, frames);
        attachments = new Attachments(system, timeline);
        this.isFrame = isFrame;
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
        List<Long> own =
                handles.stream().filter(handle -> handle != Term.NO_HANDLE).toList();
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
                    + " needs its mounting or clock as key " + clock + " after the frames, but has " + others);
        }
        double time = residual.stamp() + (clock < 0 ? 0 : ((SGal3) estimate(others.get(clock))).time());
        NavigableMap<Double, Node> body = timeline.bodyOf(ofBody);
        Optional<String> gap = Timeline.gap(body, time);
        if (gap.isPresent()) {
            String warning = residual.getClass().getSimpleName() + " stamped " + residual.stamp() + " s was left out: "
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
        Timeline.Interval interval = Timeline.around(body, time);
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
                && !system.nodes().isEmpty()) {
            throw new IllegalArgumentException("the update has the epoch " + factors.epochNanos()
                    + " ns, but the smoother has " + epochNanos + "; count all times from one epoch");
        }
        List<Finding> warnings = new ArrayList<>();
        List<Node> nodes = newNodes(values);
        List<Term> terms = new ArrayList<>(factors.size());
        for (Factor factor : factors.factors()) {
            terms.add(term(handles.get(terms.size()), factor, values, nodes));
        }
        List<Node> frames = nodes.stream()
                .filter(node -> isFrame != null ? isFrame.test(node.key) : Timeline.isBody(node.kind))
                .sorted(Comparator.comparingDouble((Node node) -> time(node.pointValue))
                        .thenComparing(node -> node.key.id(), Long::compareUnsigned))
                .toList();
        terms.forEach(term ->
                caveat(term).ifPresent(text -> warnings.add(Finding.of(SmootherCode.FACTOR_CAVEAT, text))));

        IncrementalSystem.Progress progress = system.apply(
                new IncrementalSystem.Change(nodes, terms, List.of(), oldTerms(removed), !removed.isEmpty()));

        List<Node> adrift = progress.free().anchors().stream()
                .filter(anchor -> anchor.born == updates ? startsAnotherPart(anchor) : !removed.isEmpty())
                .toList();
        FreeDirections.warningOfAdrift(adrift)
                .ifPresent(text -> warnings.add(Finding.of(SmootherCode.NEW_COMPONENT, text)));
        updates++;
        epochNanos = factors.epochNanos() != 0 ? factors.epochNanos() : epochNanos;
        progress.free().warning().ifPresent(text -> warnings.add(Finding.of(SmootherCode.DIRECTIONS_HELD, text)));
        enlist(nodes, frames, warnings);
        if (attaches) {
            attachments.add(terms.get(0));
        }
        Values marginalized = new Values();
        try {
            progress = progress.then(attachments.move());
            progress = progress.then(slide(marginalized, warnings));
        } catch (RuntimeException failure) {
            // The update itself is in, and what failed has been undone.
            warnings.add(
                    Finding.of(SmootherCode.WINDOW_STALLED, "the window could not move on: " + failure.getMessage()));
        }
        progress.unsettled()
                .ifPresent(
                        term -> warnings.add(
                                Finding.of(
                                        SmootherCode.UPDATE_NOT_CONVERGED,
                                        "not converged: " + term
                                                + " still disagrees with its linearization; allow more iterations, start its variables nearer, or check its Jacobians")));
        return new Report(
                handles,
                progress.unsettled().isEmpty(),
                progress.iterations(),
                progress.eliminated(),
                marginalized,
                List.copyOf(warnings));
    }

    /** Whether a new anchor holds only new variables, though a body was here before. */
    private boolean startsAnotherPart(Node anchor) {
        return Gauge.partOf(anchor).terms.stream()
                        .flatMap(term -> Arrays.stream(term.nodes))
                        .allMatch(node -> node.born == updates)
                && system.nodes().stream().anyMatch(node -> node.born < updates && Timeline.isBody(node.kind));
    }

    private List<Node> newNodes(Values values) {
        List<Node> nodes = new ArrayList<>(values.size());
        for (Key<?> key : values.keys()) {
            if (system.find(key.id()) != null) {
                throw new IllegalArgumentException(key + " has a value already; give only the variables that are new");
            }
            Node node = new Node(key, kinds.of(values, key), values.get(key), updates);
            if (!Arrays.stream(node.given).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(key + " must be finite, but is " + Arrays.toString(node.given));
            }
            nodes.add(node);
        }
        return nodes;
    }

    private Term term(long handle, Factor factor, Values values, List<Node> newNodes) {
        Node[] arguments = new Node[factor.keys().size()];
        for (int slot = 0; slot < arguments.length; slot++) {
            Key<?> key = factor.keys().get(slot);
            int index = values.indexOf(key);
            if (index < 0 && !contains(key)) {
                throw new IllegalArgumentException(factor + " needs " + missing(key));
            }
            arguments[slot] = index >= 0 ? newNodes.get(index) : node(key);
        }
        return new Term(handle, factor, arguments);
    }

    private List<Term> oldTerms(Collection<Long> handles) {
        List<Term> terms = new ArrayList<>();
        for (long handle : new LinkedHashSet<>(handles)) {
            Term term = system.term(handle);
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

    private static Optional<String> caveat(Term term) {
        if (Problem.rigidComponents(term.factor) != 0) {
            return Optional.empty();
        }
        Values values = new Values();
        for (Node node : term.arguments) {
            if (!values.contains(node.key)) {
                node.insertInto(values, node.pointValue);
            }
        }
        return term.factor.residual().caveat(term.factor.keys(), values).map(caveat -> term + " " + caveat);
    }

    private void enlist(List<Node> nodes, List<Node> frames, List<Finding> warnings) {
        for (Node frame : frames) {
            boolean held = frame.kind.isFrame() && (frame.kind.free() & Masks.TIME) == 0;
            double time = time(held ? frame.kind.value(frame.given, 0) : system.estimate(frame));
            if (frame.kind.isFrame()) {
                timeline.add(frame, time);
            }
            if (window.isLimited()) {
                window.addFrame(frame, time, warnings);
            }
        }
        if (window.isLimited() && nodes.size() > frames.size()) {
            Set<Node> listed = new HashSet<>(frames);
            nodes.stream().filter(node -> !listed.contains(node)).forEach(node -> window.addOther(node, warnings));
        }
    }

    private Optional<IncrementalSystem.Progress> slide(Values marginalized, List<Finding> warnings) {
        List<Node> expired = window.isLimited() ? window.expired() : List.of();
        if (expired.isEmpty()) {
            return Optional.empty();
        }
        List<Object> last = expired.stream().map(system::estimate).toList();
        IncrementalSystem.Progress progress = system.apply(WindowMarginalization.of(expired, system, warnings));
        for (int k = 0; k < expired.size(); k++) {
            expired.get(k).insertInto(marginalized, last.get(k));
            timeline.remove(expired.get(k));
        }
        window.remove(expired);
        return Optional.of(progress);
    }

    public boolean contains(Key<?> key) {
        Node node = system.find(key.id());
        return node != null && node.key.equals(key);
    }

    public Object estimate(Key<?> key) {
        return system.estimate(node(key));
    }

    public SGal3 stateAt(@Nullable Key<?> ofBody, double time) {
        NavigableMap<Double, Node> body = timeline.bodyOf(ofBody);
        Optional<String> gap = Timeline.gap(body, time);
        if (gap.isPresent()) {
            throw new IllegalArgumentException(gap.get());
        }
        Timeline.Interval interval = Timeline.around(body, time);
        SGal3 first = (SGal3) system.estimate(interval.first()), second = (SGal3) system.estimate(interval.second());
        return first.interpolate(second, (time - first.time()) / (second.time() - first.time()));
    }

    /** See {@link Uncertainty#covariance}. */
    public Optional<DMatrixRMaj> covariance(List<Key<?>> keys) {
        return Uncertainty.covariance(keys.stream().map(this::node).toList());
    }

    public double chi2Of(Factor candidate) {
        Term term = term(Term.NO_HANDLE, candidate, new Values(), List.of());
        return system.linearizer.linearize(term, system::estimate)
                ? Uncertainty.chi2(term, system::estimate)
                : Double.POSITIVE_INFINITY;
    }

    public boolean mayHaveFreeDirections() {
        return system.tree.freeDirections() > 0
                || system.nodes().stream()
                        .anyMatch(node -> node.anchored != 0
                                && !Gauge.partOf(node).resisting.isEmpty());
    }

    public Values values() {
        Values values = new Values();
        system.nodes().forEach(node -> node.insertInto(values, system.estimate(node)));
        return values;
    }

    public FactorGraph graph() {
        FactorGraph graph = new FactorGraph(epochNanos);
        system.terms().forEach(term -> graph.add(term.factor));
        return graph;
    }

    public List<Long> handles() {
        return system.terms().stream().map(term -> term.handle).toList();
    }

    public long nextHandle() {
        return nextHandle;
    }

    private Node node(Key<?> key) {
        if (!contains(key)) {
            throw new IllegalArgumentException("the smoother lacks " + missing(key));
        }
        return Objects.requireNonNull(system.find(key.id()));
    }

    private String missing(Key<?> key) {
        return "the " + key.type() + " " + key
                + (window.isLimited() ? ", which was never added or has left the window" : ", which was never added")
                + "; check the key, or add its value";
    }

    private static double time(Object value) {
        return value instanceof SGal3 frame ? frame.time() : 0;
    }
}
