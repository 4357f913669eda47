package org.sgal.solvers.internal.cholesky.kernel;

/**
 * The SIMD kernel. It packs B's rows at the positions of their columns in C, with zeros in the gaps, so the tiles
 * subtract whole vectors from C and need no scatter.
 */
final class VectorKernel implements DenseKernel {

    /** Under this many multiplications for each column, packing costs more than it saves. */
    private static final int LEAST_WORK = 48;

    private static final int GAP = -1;

    private final Tiles tiles;
    private final int lanes;

    VectorKernel(Tiles tiles) {
        this.tiles = tiles;
        lanes = tiles.lanes();
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void subtract(Product p) {
        if (p.depth == 3 && p.rowLength >= lanes && p.columns >= lanes && p.rows * p.depth >= LEAST_WORK) {
            subtractShallow(p);
            return;
        }
        if (p.rowLength < lanes || p.depth <= 3 || p.rows * p.depth < LEAST_WORK) {
            PlainKernel.INSTANCE.subtract(p);
            return;
        }
        int[] place = p.placeOfVector;
        for (int j = 0; j < p.columns; ) {
            int firstRow = p.lower ? j : 0;
            int vectors = 0;
            for (; vectors < Tiles.VECTORS && j < p.columns; vectors++) {
                place[vectors] = place(p, j);
                j = assignLanes(p, j, place[vectors], vectors);
            }
            double[] packed = pack(p, vectors);
            for (int i = firstRow; i < p.rows; i += Tiles.ROWS) {
                switch (vectors) {
                    case 1 -> tiles.one(p, packed, i, place[0]);
                    case 2 -> tiles.two(p, packed, i, place[0], place[1]);
                    default -> tiles.three(p, packed, i, place[0], place[1], place[2]);
                }
            }
        }
    }

    /** A point's update of its cameras. */
    private void subtractShallow(Product p) {
        for (int j = 0; j < p.columns; ) {
            int firstRow = p.lower ? j : 0, first = place(p, j);
            j = assignLanes(p, j, first, 0);
            if (j == p.columns) {
                tiles.shallow(p, pack(p, 1), firstRow, first);
            } else {
                int second = place(p, j);
                j = assignLanes(p, j, second, 1);
                tiles.shallow(p, pack(p, 2), firstRow, first, second);
            }
        }
    }

    /** Where the vector that covers column j begins. It stays within the row, since another thread may own the next. */
    private int place(Product p, int j) {
        return Math.min(p.column[j], p.rowLength - lanes);
    }

    /** Gives the lanes of the vector at {@code place} the rows of B from {@code first} on; returns the first one left. */
    private int assignLanes(Product p, int first, int place, int vector) {
        int j = first;
        for (int lane = 0; lane < lanes; lane++) {
            boolean covers = j < p.columns && p.column[j] == place + lane;
            p.rowOfLane[vector * lanes + lane] = covers ? p.bStart + j++ * p.stride : GAP;
        }
        return j;
    }

    /** Copies four lanes at a time, because starting a loop costs as much as a short row does. */
    private double[] pack(Product p, int vectors) {
        int step = Tiles.VECTORS * lanes;
        int depth = p.depth;
        double[] packed = p.packed(depth * step);
        double[] zeros = p.zeros();
        int[] row = p.rowOfLane;
        for (int lane = 0, used = vectors * lanes; lane < used; lane += 4) {
            // Two-lane vectors leave half a group: it is shifted back, or filled up with gaps.
            int first = Math.min(lane, step - 4);
            int r0 = row[first], r1 = row[first + 1];
            int r2 = first + 2 < used ? row[first + 2] : GAP, r3 = first + 2 < used ? row[first + 3] : GAP;
            double[] b0 = r0 == GAP ? zeros : p.b, b1 = r1 == GAP ? zeros : p.b;
            double[] b2 = r2 == GAP ? zeros : p.b, b3 = r3 == GAP ? zeros : p.b;
            r0 = Math.max(r0, 0);
            r1 = Math.max(r1, 0);
            r2 = Math.max(r2, 0);
            r3 = Math.max(r3, 0);
            for (int k = 0, to = first; k < depth; k++, to += step) {
                packed[to] = b0[r0 + k];
                packed[to + 1] = b1[r1 + k];
                packed[to + 2] = b2[r2 + k];
                packed[to + 3] = b3[r3 + k];
            }
        }
        return packed;
    }
}
