package org.sgal.solvers.internal.cholesky.symbolic;

import static org.sgal.solvers.internal.cholesky.ordering.EliminationTree.NONE;

import java.util.Arrays;
import org.sgal.solvers.internal.cholesky.ordering.Adjacency;

/** The rows of each panel, and which earlier panels update it. Built only for a factor that fits in an array. */
public final class RowPattern {
    public final Panels panels;
    /** Where each panel begins among the factor's values. */
    public final int[] address;
    /** Panel p's scalar rows, ascending, begin at rows[rowStart[p]]. Panels of one supernode share their list. */
    public final int[] rows;

    public final int[] rowStart;
    /** The panel that holds each panel's first row under the diagonal block, or NONE. */
    public final int[] parent;
    /** Panel p receives the updates from updateStart[p] to updateStart[p + 1], by ascending source. */
    public final int[] updateStart;

    public final int[] updateSource;
    /** The first of the source's rows that is a column of the target, counted from the top of the source. */
    public final int[] updateRow;
    /** How many of the source's rows are columns of the target. */
    public final int[] updateColumns;

    RowPattern(Adjacency graph, int[] sizes, Supernodes supernodes, Panels panels) {
        this.panels = panels;
        address = new int[panels.count + 1];
        for (int p = 0; p < panels.count; p++) {
            address[p + 1] = address[p] + panels.width(p) * panels.height[p];
        }
        rows = new int[(int) panels.listedRows];
        rowStart = new int[panels.count];
        listRows(graph, sizes, supernodes);

        int[] panelOf = new int[panels.dimension()];
        for (int p = 0; p < panels.count; p++) {
            Arrays.fill(panelOf, panels.firstColumn[p], panels.firstColumn[p + 1], p);
        }
        parent = new int[panels.count];
        updateStart = new int[panels.count + 1];
        countUpdates(panelOf);
        updateSource = new int[updateStart[panels.count]];
        updateRow = new int[updateSource.length];
        updateColumns = new int[updateSource.length];
        listUpdates(panelOf);
    }

    /** The place of a scalar row in a panel, counted from its top; negative if the panel does not have it. */
    int find(int panel, int row) {
        if (row < panels.firstColumn[panel + 1]) {
            return row - panels.firstColumn[panel];
        }
        int first = rowStart[panel];
        int found = Arrays.binarySearch(rows, first + panels.width(panel), first + panels.height[panel], row);
        return found < 0 ? NONE : found - first;
    }

    /** Appends each block's rows to the supernodes on the paths from its neighbours up to it, so lists are sorted. */
    private void listRows(Adjacency graph, int[] sizes, Supernodes supernodes) {
        int[] supernodeOf = Adjacency.filled(sizes.length, NONE);
        int[] end = new int[supernodes.count()];
        int[] lastBlock = Adjacency.filled(supernodes.count(), NONE);
        for (int s = 0, listStart = 0; s < supernodes.count(); s++) {
            int top = panels.firstPanel[s];
            for (int p = top; p < panels.firstPanel[s + 1]; p++) {
                rowStart[p] = listStart + panels.firstColumn[p] - panels.firstColumn[top];
            }
            end[s] = listStart;
            listStart += panels.height[top];
            for (int at = supernodes.start[s]; at < supernodes.start[s + 1]; at++) {
                int block = supernodes.blocks[at];
                supernodeOf[block] = s;
                lastBlock[s] = block;
                end[s] = append(end[s], panels.offsetOfBlock[block], sizes[block]);
                for (int e = graph.start[block]; e < graph.start[block + 1]; e++) {
                    int u = supernodeOf[graph.neighbours[e]];
                    for (; u != NONE && lastBlock[u] != block; u = supernodes.parent[u]) {
                        lastBlock[u] = block;
                        end[u] = append(end[u], panels.offsetOfBlock[block], sizes[block]);
                    }
                }
            }
        }
    }

    private int append(int at, int firstRow, int count) {
        for (int i = 0; i < count; i++) {
            rows[at + i] = firstRow + i;
        }
        return at + count;
    }

    private void countUpdates(int[] panelOf) {
        for (int p = 0; p < panels.count; p++) {
            int first = rowStart[p] + panels.width(p);
            int end = rowStart[p] + panels.height[p];
            parent[p] = first < end ? panelOf[rows[first]] : NONE;
            for (int at = first; at < end; at = skipTo(at, end, panels.firstColumn[panelOf[rows[at]] + 1])) {
                updateStart[panelOf[rows[at]] + 1]++;
            }
        }
        for (int p = 0; p < panels.count; p++) {
            updateStart[p + 1] += updateStart[p];
        }
    }

    private void listUpdates(int[] panelOf) {
        int[] next = updateStart.clone();
        for (int p = 0; p < panels.count; p++) {
            int end = rowStart[p] + panels.height[p];
            for (int at = rowStart[p] + panels.width(p); at < end; ) {
                int target = panelOf[rows[at]];
                int update = next[target]++;
                updateSource[update] = p;
                updateRow[update] = at - rowStart[p];
                updateColumns[update] = skipTo(at, end, panels.firstColumn[target + 1]) - at;
                at += updateColumns[update];
            }
        }
    }

    private int skipTo(int from, int end, int row) {
        int at = from;
        while (at < end && rows[at] < row) {
            at++;
        }
        return at;
    }
}
