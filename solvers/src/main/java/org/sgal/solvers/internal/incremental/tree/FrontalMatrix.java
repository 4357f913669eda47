package org.sgal.solvers.internal.incremental.tree;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.KernelProvider;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.numeric.DensePanel;

/**
 * Eliminates one clique, as in a multifrontal Cholesky factorization (Duff and Reid 1983): sums its factors and its
 * children's update matrices, factors its columns, and computes its own update matrix.
 */
final class FrontalMatrix {

    private Product product = new Product(0, 0);
    private DensePanel dense = new DensePanel(product, new double[0]);
    /** The lower right square: the separator and the right side. */
    private double[] square = {};

    private double[] diagonal = {};
    private double[] minimumPivot = {};
    private int[] place = {};
    private int[] runStart = {};

    void eliminate(Clique clique, ArrayPool pool) {
        int width = clique.width, order = clique.below + 1, height = width + order;
        reserve(height, order);
        clique.assignOffsets();
        double[] panel = pool.take((height + Product.OVERHANG + 1) * width);
        Arrays.fill(panel, 0, (height + Product.OVERHANG) * width, 0);
        for (int row = 0; row < order; row++) {
            Arrays.fill(square, row * order, row * order + row + 1, 0);
        }
        Arrays.fill(diagonal, 0, height, 0);
        for (FactorTerm term : clique.terms) {
            add(term.nodes, term.update, panel, width, order);
        }
        for (Clique child : clique.children) {
            add(child.separator, child.update, panel, width, order);
        }
        clique.panel = panel;
        factor(clique);
        clique.update = pool.take(Clique.updateLength(clique.below));
        for (int row = 0; row < order; row++) {
            System.arraycopy(square, row * order, clique.update, Clique.triangle(row), row + 1);
        }
        System.arraycopy(diagonal, width, clique.update, Clique.triangle(order), clique.below);
    }

    private void factor(Clique clique) {
        int width = clique.width, order = clique.below + 1, height = width + order;
        for (VariableNode node : clique.frontals) {
            for (int k = 0; k < node.size(); k++) {
                node.diagonal[k] = diagonal[node.offset + k];
                minimumPivot[node.offset + k] = Pivots.minimum(node, k, false);
            }
        }
        KernelProvider.best().expect((double) width * height * order);
        DenseKernel kernel = KernelProvider.best().current();
        product.into(clique.panel, width, (height + Product.OVERHANG) * width);
        dense.factor(clique.panel, 0, width, height, 0, minimumPivot, kernel);
        if (clique.below > 0) {
            product.operands(clique.panel, width * width, clique.panel, width * width, width, width);
            product.into(square, order, order * order);
            product.block(0, order, 0, clique.below);
            kernel.subtract(product);
        }
    }

    /** Adds an update matrix over some variables, which may be in another order than here. */
    private void add(VariableNode[] nodes, double[] update, double[] panel, int width, int order) {
        int n = 0, frontal = 0;
        boolean ascending = true;
        for (VariableNode node : nodes) {
            ascending &= n == 0 || node.offset > place[n - 1];
            frontal += node.offset < width ? node.size() : 0;
            for (int k = 0; k < node.size(); k++) {
                place[n++] = node.offset + k;
            }
        }
        place[n] = width + order - 1;
        for (int i = 0, at = Clique.triangle(n + 1); i < n; i++) {
            diagonal[place[i]] += update[at + i];
        }
        if (ascending) {
            addAscending(update, n, frontal, panel, width, order);
            return;
        }
        int runs = 0;
        for (int i = 0; i <= n; i++) {
            if (i == 0 || place[i] != place[i - 1] + 1 || place[i] == width) {
                runStart[runs++] = i;
            }
        }
        runStart[runs] = n + 1;
        for (int a = 0; a < runs; a++) {
            for (int b = 0; b <= a; b++) {
                int first = place[runStart[a]],
                        second = place[runStart[b]],
                        row = Math.max(first, second),
                        column = Math.min(first, second);
                boolean inPanel = column < width;
                int stride = inPanel ? width : order,
                        corner = inPanel ? row * width + column : (row - width) * order + column - width;
                addBlock(
                        update,
                        a,
                        b,
                        inPanel ? panel : square,
                        corner,
                        first >= second ? stride : 1,
                        first >= second ? 1 : stride);
            }
        }
    }

    /** Adds the block of two runs of unknowns that are adjacent here too, transposed if the steps say so. */
    private void addBlock(double[] update, int a, int b, double[] target, int corner, int rowStep, int columnStep) {
        int left = runStart[b], right = runStart[b + 1];
        for (int i = runStart[a], at = Clique.triangle(i) + left, row = corner;
                i < runStart[a + 1];
                at += ++i, row += rowStep) {
            int count = Math.min(right, i + 1) - left, j = 0, to = row;
            for (; j + 3 <= count; j += 3, to += 3 * columnStep) {
                target[to] += update[at + j];
                target[to + columnStep] += update[at + j + 1];
                target[to + 2 * columnStep] += update[at + j + 2];
            }
            for (; j < count; j++, to += columnStep) {
                target[to] += update[at + j];
            }
        }
    }

    private void addAscending(double[] update, int n, int frontal, double[] panel, int width, int order) {
        int[] column = place;
        double[] rest = square;
        for (int i = 0, at = 0; i <= n; at += ++i) {
            for (int j = 0, row = column[i] * width, end = Math.min(frontal, i + 1); j < end; j++) {
                panel[row + column[j]] += update[at + j];
            }
            for (int j = frontal, row = (column[i] - width) * order - width; j <= i; j++) {
                rest[row + column[j]] += update[at + j];
            }
        }
    }

    private void reserve(int height, int order) {
        if (place.length < height) {
            int capacity = height + height / 2;
            place = new int[capacity];
            runStart = new int[capacity + 1];
            diagonal = new double[capacity];
            minimumPivot = new double[capacity];
            product = new Product(capacity, capacity);
            product.lower = true;
            dense = new DensePanel(product, new double[capacity]);
        }
        square = ArrayPool.atLeast(square, order * (order + 1));
    }
}
