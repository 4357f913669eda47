package org.sgal.solvers.internal.cholesky.symbolic;

import java.util.Arrays;

/**
 * Where the factor's columns are stored. A panel is a row-major matrix that holds some adjacent columns of one
 * supernode, from their diagonal down. Wide supernodes are cut into several panels, which fit the cache and can be
 * worked on by different threads.
 */
public final class Panels {
    private static final int PREFERRED_WIDTH = 60;

    public final int count;
    /** Panel p has the scalar columns from firstColumn[p] to firstColumn[p + 1]. */
    public final int[] firstColumn;
    /** The scalar rows of each panel, those of its diagonal block included. */
    public final int[] height;
    /** Supernode s has the panels from firstPanel[s] to firstPanel[s + 1]. */
    final int[] firstPanel;
    /** The first scalar of each block; 0 for an empty one. */
    final int[] offsetOfBlock;

    final int[] panelOfBlock;
    public final int widest;
    public final int tallest;
    /** The doubles in all panels. */
    public final long stored;
    /** The total length of the supernodes' row lists. */
    final long listedRows;

    Panels(Supernodes supernodes, int[] sizes) {
        int[] columns = new int[supernodes.blocks.length + 1];
        int[] heights = new int[supernodes.blocks.length];
        firstPanel = new int[supernodes.count() + 1];
        offsetOfBlock = new int[sizes.length];
        panelOfBlock = new int[sizes.length];
        int panels = 0;
        int column = 0;
        long rows = 0;
        for (int s = 0; s < supernodes.count(); s++) {
            for (int at = supernodes.start[s]; at < supernodes.start[s + 1]; at++) {
                int block = supernodes.blocks[at];
                if (at == supernodes.start[s] || column + sizes[block] - columns[panels - 1] > PREFERRED_WIDTH) {
                    columns[panels++] = column;
                }
                offsetOfBlock[block] = column;
                panelOfBlock[block] = panels - 1;
                column += sizes[block];
            }
            firstPanel[s + 1] = panels;
            for (int p = firstPanel[s]; p < panels; p++) {
                heights[p] = column - columns[p] + supernodes.below[s];
            }
            rows += heights[firstPanel[s]];
        }
        columns[panels] = column;
        count = panels;
        firstColumn = Arrays.copyOf(columns, panels + 1);
        height = Arrays.copyOf(heights, panels);
        listedRows = rows;

        int maxWidth = 0;
        int maxHeight = 0;
        long entries = 0;
        for (int p = 0; p < panels; p++) {
            maxWidth = Math.max(maxWidth, width(p));
            maxHeight = Math.max(maxHeight, height[p]);
            entries += (long) width(p) * height[p];
        }
        widest = maxWidth;
        tallest = maxHeight;
        stored = entries;
    }

    public int width(int panel) {
        return firstColumn[panel + 1] - firstColumn[panel];
    }

    public int dimension() {
        return firstColumn[count];
    }

    /** The panel that holds a scalar column. */
    public int containing(int column) {
        int found = Arrays.binarySearch(firstColumn, column);
        return found >= 0 ? found : -found - 2;
    }
}
