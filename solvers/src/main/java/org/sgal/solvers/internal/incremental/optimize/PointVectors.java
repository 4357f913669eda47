package org.sgal.solvers.internal.incremental.optimize;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.graph.internal.marginal.VariableChart;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.gauge.Gauge;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.VariableKinds;

/** Recognizes the landmarks that callers store as plain vectors with no declared role. */
final class PointVectors {
    private PointVectors() {}

    /**
     * Declares a new variable a landmark if a factor between it and a state proves that: the factor is invariant to
     * motions of the world if the variable moves as a point, and not otherwise. The factors must be linearized.
     */
    static void declareLandmarks(List<VariableNode> newNodes, List<FactorTerm> newTerms) {
        Set<VariableNode> candidates = newNodes.stream()
                .filter(node -> node.kind.role() == Role.PARAMETER
                        && VariableChart.isPointVector(Role.LANDMARK, node.kind.length(), node.size()))
                .collect(Collectors.toSet());
        for (int t = 0; !candidates.isEmpty() && t < newTerms.size(); t++) {
            FactorTerm term = newTerms.get(t);
            List<VariableNode> states = Arrays.stream(term.nodes)
                    .filter(node -> node.kind.isFrame() && node.isState())
                    .toList();
            for (VariableNode node : term.nodes) {
                if (states.size() == 1
                        && candidates.remove(node)
                        && !isInvariant(term, states.getFirst(), node, node.kind)) {
                    Values values = new Values();
                    node.insertInto(values, node.pointValue);
                    VariableKind landmark = new VariableKinds().of(values.declare(node.key, Role.LANDMARK), node.key);
                    node.kind = isInvariant(term, states.getFirst(), node, landmark) ? landmark : node.kind;
                }
            }
        }
    }

    private static boolean isInvariant(FactorTerm term, VariableNode state, VariableNode vector, VariableKind kind) {
        Gauge gauge = new Gauge(state.kind, (SGal3) state.pointValue);
        gauge.add(
                term.factor.noise(),
                term.columns,
                Arrays.stream(term.nodes)
                        .map(node -> new Gauge.Argument(
                                node.equals(vector) ? kind : node.kind,
                                node.pointValue,
                                term.rows * term.firstUnknown(node)))
                        .toList());
        return Masks.covers(Gauge.heldComponents(gauge.symmetries()), state.kind.free() & Masks.POSE);
    }
}
