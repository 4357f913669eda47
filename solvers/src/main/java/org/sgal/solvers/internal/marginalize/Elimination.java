package org.sgal.solvers.internal.marginalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Eliminates some variables by a multifrontal QR factorization. The normal equations are not accurate enough: the
 * information between the ends of a chain falls with the cube of its length.
 */
final class Elimination {
    private final int[] variableAt;
    private final int[] place;

    /** The rows that wait for the variable at each place in the elimination order. */
    private final List<List<DenseRows>> waiting = new ArrayList<>();

    private final List<DenseRows> finished = new ArrayList<>();

    private Elimination(int[] variableAt, int eliminated) {
        this.variableAt = variableAt;
        place = new int[variableAt.length];
        for (int p = 0; p < place.length; p++) {
            place[variableAt[p]] = p;
        }
        while (waiting.size() < eliminated) {
            waiting.add(new ArrayList<>());
        }
    }

    /** What the factors leave on the other variables, for each connected group of removed variables. */
    static List<DenseRows> of(List<WhitenedFactor> factors, Variables variables, boolean[] removed) {
        int[] sizes = new int[removed.length];
        Arrays.setAll(sizes, v -> removed[v] ? variables.size(v) : 0);
        int eliminated = (int) Arrays.stream(sizes).filter(size -> size > 0).count();
        Elimination elimination = new Elimination(order(factors, sizes, eliminated), eliminated);
        factors.forEach(factor -> elimination.pass(DenseRows.of(factor, variables)));
        for (int p = 0; p < eliminated; p++) {
            List<DenseRows> parts = elimination.waiting.set(p, List.of());
            if (!parts.isEmpty()) {
                DenseRows sum = DenseRows.sum(parts, variables, elimination.place, elimination.variableAt);
                elimination.pass(sum.withoutFirst(sizes[elimination.variableAt[p]]));
            }
        }
        return elimination.finished;
    }

    private void pass(DenseRows rows) {
        int first = Arrays.stream(rows.variables()).map(v -> place[v]).min().orElse(place.length);
        (first < waiting.size() ? waiting.get(first) : finished).add(rows);
    }

    /** The variables with a size in an order that keeps fronts small, and then the others. */
    private static int[] order(List<WhitenedFactor> factors, int[] sizes, int eliminated) {
        // No order of two variables gives more fill than the other.
        IntUnaryOperator rank = eliminated <= 2 ? IntUnaryOperator.identity() : analyze(factors, sizes)::offset;
        return IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(v -> sizes[v] > 0 ? rank.applyAsInt(v) : Integer.MAX_VALUE))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static SymbolicFactor analyze(List<WhitenedFactor> factors, int[] sizes) {
        IntStream.Builder from = IntStream.builder(), to = IntStream.builder();
        for (WhitenedFactor factor : factors) {
            int[] joined =
                    Arrays.stream(factor.variables()).filter(v -> sizes[v] > 0).toArray();
            for (int a = 0; a < joined.length; a++) {
                for (int b = 0; b < a; b++) {
                    from.add(joined[a]);
                    to.add(joined[b]);
                }
            }
        }
        int[] ends = to.build().toArray();
        return SymbolicFactor.analyze(sizes, from.build().toArray(), ends, ends.length);
    }
}
