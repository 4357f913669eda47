package org.sgal.solvers.internal.incremental.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * Chooses when retired states are marginalized. Marginalizing a state that observes many landmarks would leave a dense
 * prior on all of them. So it waits until their tracks are finished, and they leave with it: the prior then spans only a
 * few states. Landmarks that stay in view get a dense prior once the waiting states have as many unknowns as it has.
 * Waiting loses no information, unlike dropping observations.
 */
final class MarginalizationPolicy {
    /** A prior on this many unknowns, apart from those of states, costs less than the rest of an update. */
    private static final int SMALL_PRIOR = 64;

    private MarginalizationPolicy() {}

    /** The longest run of the oldest retired states that is cheap to marginalize, and the variables that go with it. */
    static List<VariableNode> choose(Set<VariableNode> retired, Set<VariableNode> finished) {
        int retiredUnknowns = retired.stream().mapToInt(VariableNode::size).sum(),
                limit = Math.max(SMALL_PRIOR, retiredUnknowns);
        List<VariableNode> leaving = new ArrayList<>();
        Set<VariableNode> reached = new HashSet<>();
        int stateUnknowns = 0, priorUnknowns = 0, accepted = 0;
        for (VariableNode state : retired) {
            stateUnknowns += state.size();
            leaving.add(state);
            for (int k = leaving.size() - 1; k < leaving.size() && priorUnknowns <= limit; k++) {
                // A fixed variable connects nothing, so only a fixed state takes finished variables with it.
                for (FactorTerm term :
                        leaving.get(k).size() > 0 || leaving.get(k).isState()
                                ? leaving.get(k).terms
                                : List.<FactorTerm>of()) {
                    for (VariableNode other : term.arguments) {
                        if (!other.isState() && reached.add(other)) {
                            if (finished.contains(other)) {
                                leaving.add(other);
                            } else {
                                priorUnknowns += other.size();
                            }
                        }
                    }
                }
            }
            if (priorUnknowns > limit) {
                break;
            }
            // The prior also spans the retired states that stay, so it is rebuilt only for at least a quarter of them.
            boolean worthwhile =
                    priorUnknowns <= Math.max(SMALL_PRIOR, stateUnknowns) && 4 * stateUnknowns >= retiredUnknowns;
            accepted = worthwhile ? leaving.size() : accepted;
        }
        leaving.subList(accepted, leaving.size()).clear();
        if (accepted > 0) {
            Set<VariableNode> chosen = new HashSet<>(leaving);
            finished.stream()
                    .filter(node -> !chosen.contains(node) && !waits(node, chosen))
                    .forEach(leaving::add);
        }
        return leaving;
    }

    /** Whether a factor connects it to a retired state that stays. */
    private static boolean waits(VariableNode node, Set<VariableNode> leaving) {
        return node.terms.stream()
                .flatMap(term -> Arrays.stream(term.arguments))
                .anyMatch(other -> other.retired && !leaving.contains(other));
    }
}
