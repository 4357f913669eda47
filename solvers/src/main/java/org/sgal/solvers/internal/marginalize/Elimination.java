package org.sgal.solvers.internal.marginalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Eliminates some variables by a multifrontal QR factorization. The normal equations would not do: the information
 * between the ends of a chain falls with the cube of its length, and would soon be lost in their rounding.
 */
public final class Elimination {
    private final int[] variableAt;
    private final int[] place;

    /** The fronts that wait for the variable at each place. */
    private final List<List<Front>> waiting = new ArrayList<>();

    private final List<Front> finished = new ArrayList<>();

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

    /** What the factors leave on the other variables: a front for each connected group of removed unknowns. */
    public static List<Front> of(List<WhitenedFactor> factors, Variables variables, boolean[] removed) {
        int[] sizes = new int[removed.length];
        Arrays.setAll(sizes, v -> removed[v] ? variables.size(v) : 0);
        int eliminated = (int) Arrays.stream(sizes).filter(size -> size > 0).count();
        Elimination elimination = new Elimination(order(factors, sizes), eliminated);
        factors.forEach(factor -> elimination.pass(Front.of(factor, variables)));
        for (int p = 0; p < eliminated; p++) {
            List<Front> parts = elimination.waiting.set(p, List.of());
            if (!parts.isEmpty()) {
                Front sum = Front.sum(parts, variables, elimination.place, elimination.variableAt);
                elimination.pass(sum.withoutFirst(sizes[elimination.variableAt[p]]));
            }
        }
        return elimination.finished;
    }

    private void pass(Front front) {
        int first = Arrays.stream(front.variables()).map(v -> place[v]).min().orElse(place.length);
        (first < waiting.size() ? waiting.get(first) : finished).add(front);
    }

    /** The variables with a size in an order that keeps fronts small, and then the others. */
    private static int[] order(List<WhitenedFactor> factors, int[] sizes) {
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
        SymbolicFactor symbolic = SymbolicFactor.analyze(sizes, from.build().toArray(), ends, ends.length);
        return IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(v -> sizes[v] > 0 ? symbolic.offset(v) : Integer.MAX_VALUE))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
