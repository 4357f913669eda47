package org.sgal.solvers.internal.incremental.window;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Role;
import org.sgal.graph.internal.dense.Householder;
import org.sgal.graph.internal.dense.SquareRoot;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.marginalize.WhitenedFactor;

/**
 * Eliminates finished landmarks by the Schur complement of their normal equations, as bundle adjustment does. QR of
 * their rows would cost some tens of times as much. A landmark with an ill-conditioned block is left to QR.
 */
final class LandmarkSchur {
    /** The first column of each neighbour. The right side comes after all. */
    private final Map<VariableNode, Integer> columns = new LinkedHashMap<>();

    private final Set<FactorTerm> eliminated = new HashSet<>();
    private final int size;
    /** The lower triangle of the reduced normal matrix, with the gradient as its last row. */
    private final double[][] reduced;

    private final double[] diagonal;

    /** The function gives a copy of a factor that is linearized at the estimates, or null if it is not finite there. */
    LandmarkSchur(List<VariableNode> landmarks, Function<FactorTerm, @Nullable FactorTerm> linearized) {
        int count = 0;
        for (VariableNode landmark : landmarks) {
            for (FactorTerm term : landmark.terms) {
                for (VariableNode node : term.nodes) {
                    if (!node.equals(landmark) && columns.putIfAbsent(node, count) == null) {
                        count += node.size();
                    }
                }
            }
        }
        size = count;
        reduced = new double[size + 1][];
        Arrays.setAll(reduced, row -> new double[row + 1]);
        diagonal = new double[size];
        for (VariableNode landmark : landmarks) {
            List<FactorTerm> terms = landmark.terms.stream()
                    .map(linearized)
                    .filter(Objects::nonNull)
                    .toList();
            if (terms.size() == landmark.terms.size() && eliminate(landmark, terms)) {
                eliminated.addAll(landmark.terms);
            }
        }
    }

    /** Whether a variable is a landmark whose factors have exact Jacobians, and connect it to no other landmark. */
    static boolean suits(VariableNode landmark) {
        return landmark.kind.role() == Role.LANDMARK
                && landmark.size() > 0
                && landmark.terms.stream()
                        .allMatch(term -> !term.numerical
                                && !term.isMarginalPrior()
                                && Arrays.stream(term.nodes)
                                        .allMatch(node -> !node.kind.isCharted()
                                                && (node.equals(landmark) || node.kind.role() != Role.LANDMARK)));
    }

    boolean hasEliminated(FactorTerm term) {
        return eliminated.contains(term);
    }

    private boolean eliminate(VariableNode landmark, List<FactorTerm> terms) {
        int own = landmark.size(), width = size + 1 + own;
        // The landmark's rows of the normal equations, with its own block last.
        double[][] rows = new double[own][width];
        List<int[]> places = terms.stream().map(term -> places(term, landmark)).toList();
        for (int t = 0; t < terms.size(); t++) {
            int[] place = places.get(t);
            for (int k = 0, i = terms.get(t).firstUnknown(landmark); k < own; k++, i++) {
                for (int j = 0; j < place.length; j++) {
                    rows[k][place[j]] += terms.get(t).update[Clique.triangle(Math.max(i, j)) + Math.min(i, j)];
                }
            }
        }
        for (int k = 0, pivot = size + 1; k < own; k++, pivot++) {
            double before = rows[k][pivot];
            for (int earlier = 0; earlier < k; earlier++) {
                Householder.add(-rows[earlier][pivot], rows[earlier], rows[k], 0);
            }
            if (!(rows[k][pivot] > Tolerances.FOUR_DIGITS * before)) {
                return false;
            }
            double inverse = 1 / Math.sqrt(rows[k][pivot]);
            for (int j = 0; j < width; j++) {
                rows[k][j] *= inverse;
            }
        }
        for (int t = 0; t < terms.size(); t++) {
            addNeighbours(terms.get(t).update, places.get(t));
        }
        for (double[] row : rows) {
            for (int i = 0; i <= size; i++) {
                Householder.add(-row[i], row, reduced[i], 0);
            }
        }
        return true;
    }

    /** The column of each of a factor's unknowns, and then that of the right side. */
    private int[] places(FactorTerm term, VariableNode landmark) {
        int[] places = new int[term.unknowns + 1];
        int at = 0;
        for (VariableNode node : term.nodes) {
            int first = node.equals(landmark) ? size + 1 : Objects.requireNonNull(columns.get(node));
            for (int k = 0; k < node.size(); k++) {
                places[at++] = first + k;
            }
        }
        places[at] = size;
        return places;
    }

    private void addNeighbours(double[] update, int[] place) {
        for (int i = 0, at = 0; i < place.length; at += ++i) {
            for (int j = 0; place[i] <= size && j <= i; j++) {
                if (place[j] <= size) {
                    reduced[Math.max(place[i], place[j])][Math.min(place[i], place[j])] += update[at + j];
                }
            }
            if (place[i] < size) {
                diagonal[place[i]] += update[at + i];
            }
        }
    }

    /** What the eliminated landmarks leave on their neighbours, which the function numbers. */
    Optional<WhitenedFactor> toRows(ToIntFunction<VariableNode> index) {
        DMatrixRMaj information = new DMatrixRMaj(size, size);
        Arrays.setAll(information.data, k -> reduced[Math.max(k / size, k % size)][Math.min(k / size, k % size)]);
        SquareRoot root = SquareRoot.ofInformation(information, Arrays.copyOf(reduced[size], size), 0, diagonal);
        double[][] rows = new double[root.rank()][size + 1];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(root.matrix().data, row * size, rows[row], 0, size);
            rows[row][size] = root.offset()[row];
        }
        return rows.length == 0
                ? Optional.empty()
                : Optional.of(new WhitenedFactor(
                        columns.keySet().stream().mapToInt(index).toArray(), rows, 0, 0));
    }
}
