package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/** The linearizations from before the current change, so that it can be undone without calling any factor. */
final class UndoLog {
    private final Map<VariableNode, double[]> points = new LinkedHashMap<>();
    private final List<FactorTerm> terms = new ArrayList<>();
    private double[] numbers = {};
    private int length;
    private long change = 1;

    void save(VariableNode node) {
        points.putIfAbsent(node, node.point);
    }

    void save(FactorTerm term) {
        if (term.savedIn == change) {
            return;
        }
        int end = length + term.columns.length + 3;
        numbers = end <= numbers.length ? numbers : Arrays.copyOf(numbers, end + end / 2);
        numbers[length] = term.weight;
        numbers[length + 1] = term.cost;
        numbers[length + 2] = term.chi2;
        System.arraycopy(term.columns, 0, numbers, length + 3, term.columns.length);
        terms.add(term);
        term.savedIn = change;
        length = end;
    }

    void restore(Linearizer linearizer) {
        points.forEach(VariableNode::moveTo);
        int at = 0;
        for (FactorTerm term : terms) {
            term.weight = numbers[at];
            term.cost = numbers[at + 1];
            term.chi2 = numbers[at + 2];
            System.arraycopy(numbers, at + 3, term.columns, 0, term.columns.length);
            at += term.columns.length + 3;
            linearizer.multiply(term);
        }
    }

    void clear() {
        // Clearing a hash map costs its capacity, which one large change would raise for all later ones.
        points.keySet().removeIf(_ -> true);
        terms.clear();
        length = 0;
        change++;
    }
}
