package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sgal.solvers.internal.linearize.ShortProducts;
import org.sgal.solvers.internal.observability.Precision;

/**
 * The covariance of some linear functions of the steps, {@code Bᵀ H⁻¹ B}, by a forward substitution along the paths from
 * their variables to the root.
 */
public final class ForwardSubstitution {
    private final int count;
    private final Map<VariableNode, double[]> sides = new HashMap<>();

    /** The covariance over the directions that have information. */
    public final DMatrixRMaj covariance;
    /** The change of the functions along each free direction that moves them. */
    public final List<double[]> freeMotions = new ArrayList<>();
    /** Whether rounding has cancelled a pivot on the way. */
    public boolean lostPivot;
    /** How the cliques on the way were eliminated. */
    public Precision precision = Precision.CHOLESKY;

    public ForwardSubstitution(int count) {
        this.count = count;
        covariance = new DMatrixRMaj(count, count);
    }

    /** A variable's rows of B, one after the other, to be filled in. */
    public double[] side(VariableNode node) {
        return sides.computeIfAbsent(node, any -> new double[node.size() * count]);
    }

    public void solve() {
        // Each path ends where it meets an earlier one, so a later path comes first.
        Set<Clique> listed = new HashSet<>();
        ArrayDeque<List<Clique>> paths = new ArrayDeque<>();
        for (VariableNode node : sides.keySet().stream()
                .sorted(Comparator.comparingLong(each -> each.key.id()))
                .toList()) {
            List<Clique> path = new ArrayList<>();
            for (Clique clique = node.clique; clique != null && listed.add(clique); clique = clique.parent) {
                path.add(clique);
            }
            paths.push(path);
        }
        paths.forEach(path -> path.forEach(this::forward));
        // A free direction counts if it would outweigh the rest even with the largest pivot that is taken for zero.
        freeMotions.removeIf(
                motion -> IntStream.range(0, count).allMatch(k -> motion[k] * motion[k] <= covariance.get(k, k)));
    }

    private void forward(Clique clique) {
        precision = clique.byQr ? Precision.QR : precision;
        int width = clique.width, row = 0;
        double[] y = new double[count * width];
        for (VariableNode node : clique.frontals) {
            double[] side = side(node);
            for (int k = 0; k < node.size(); k++, row++) {
                double inverse = clique.panel[row * (width + 1)];
                double[] rest = Arrays.copyOfRange(side, k * count, (k + 1) * count);
                for (int c = 0; c < count; c++) {
                    rest[c] -= dot(clique.panel, row * width, y, c * width, row);
                    y[c * width + row] = inverse * rest[c];
                }
                if (inverse == 0 && !node.isAnchored(k)) {
                    lostPivot |= node.observable;
                    double largestRoot = Math.sqrt(Math.max(Pivots.minimum(node, k, clique.byQr), Float.MIN_NORMAL));
                    freeMotions.add(Arrays.stream(rest)
                            .map(entry -> entry / largestRoot)
                            .toArray());
                }
            }
            sides.remove(node);
        }
        for (VariableNode node : clique.separator) {
            double[] side = side(node);
            for (int k = 0; k < node.size(); k++, row++) {
                for (int c = 0; c < count; c++) {
                    side[k * count + c] -= dot(clique.panel, row * width, y, c * width, width);
                }
            }
        }
        for (int a = 0; a < count; a++) {
            ShortProducts.add(width, y, a * width, y, 0, count, covariance.data, a * count);
        }
    }

    private static double dot(double[] a, int i, double[] b, int j, int length) {
        double sum = 0;
        for (int k = 0; k < length; k++) {
            sum += a[i + k] * b[j + k];
        }
        return sum;
    }
}
