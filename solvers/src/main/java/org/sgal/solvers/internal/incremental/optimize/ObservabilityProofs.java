package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.variable.Masks;

/** Keeps {@link VariableNode#observable} current, by the rule of {@link StructuralObservability}. */
final class ObservabilityProofs {
    private ObservabilityProofs() {}

    /** Propagates proofs through some factors, and on from the variables that they prove. */
    static void extend(Collection<FactorTerm> terms) {
        ArrayDeque<FactorTerm> pending = new ArrayDeque<>(terms);
        while (!pending.isEmpty()) {
            FactorTerm term = pending.poll();
            int measured = StructuralObservability.measuredComponents(term.factor, term.factor.loss());
            VariableNode first = term.arguments[0], last = term.arguments[term.arguments.length - 1];
            if (measured != 0
                    && Masks.covers(measured, first.kind.free() | last.kind.free())
                    && (term.arguments.length == 1 || isKnown(first) || isKnown(last))) {
                for (VariableNode node : term.nodes) {
                    if (!node.observable) {
                        node.observable = true;
                        node.provenBy = term.sequence;
                        pending.addAll(node.terms);
                    }
                }
            }
        }
    }

    /** Withdraws the proofs that rest on a removed factor, and proves again what the other factors can. */
    static void withdraw(FactorTerm removed) {
        List<FactorTerm> affected = new ArrayList<>(List.of(removed));
        for (int k = 0; k < affected.size(); k++) {
            for (VariableNode node : affected.get(k).nodes) {
                if (node.observable && node.provenBy == affected.get(k).sequence) {
                    node.observable = false;
                    affected.addAll(node.terms);
                }
            }
        }
        extend(affected.subList(1, affected.size()));
    }

    private static boolean isKnown(VariableNode node) {
        return node.observable || node.anchored == node.kind.free();
    }
}
