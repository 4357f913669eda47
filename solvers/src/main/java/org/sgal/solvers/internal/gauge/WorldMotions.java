package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.solvers.internal.observability.SmallNullSpace;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * The motions of the whole world, each named by the way in which it moves an anchor, and how factors resist them. Those
 * that none resists are the gauge freedom. An instance serves one thread.
 */
public final class WorldMotions {
    /** A sum that cancels to this share of its terms is zero, even if a user's Jacobian is numerical. */
    static final double CANCELLATION = 1e-7;
    /** The order in which parts are held. A turn about a far point moves the position most, but is still a turn. */
    private static final int[] PRECEDENCE = {Masks.ROTATION, Masks.VELOCITY, Masks.TIME, Masks.POSITION};

    private static final double SIGNIFICANT = 1e-5;

    private final VariableKind anchorKind;
    private final SGal3 anchor;
    private final int size;
    /** The lower triangle of the normal matrix along the motions. */
    private final double[] resistance;

    /** The change of the errors at hand under each motion, in the axes of their first frame. */
    private double[] change = {};

    private double[] carried = {};
    private double[] terms = {};
    private @Nullable SGal3 first;

    /** A motion that no factor resists, over the anchor's unknowns, with the component whose holding stops it. */
    public static final class Symmetry {
        public final int component;
        public final double[] motion;

        Symmetry(int component, double[] motion) {
            this.component = component;
            this.motion = motion;
        }
    }

    public WorldMotions(VariableKind anchorKind, SGal3 anchor) {
        this.anchorKind = anchorKind;
        this.anchor = anchor;
        size = anchorKind.size();
        resistance = new double[size * size];
    }

    /** Whether a variable is in the world as the anchor is. A clock or a mounting beside bodies is not. */
    static boolean movesWithWorld(VariableKind kind, VariableKind anchor) {
        int components = kind.components();
        return kind.isFrame()
                && (components == anchor.components() || (components != Masks.TIME && components != Masks.MOUNTING));
    }

    /** How good an anchor a variable is: a body with many unknowns is best, then a point, then a mounting; 0 is none. */
    public static int merit(VariableKind kind) {
        if (!kind.isFrame() || kind.size() == 0) {
            return 0;
        }
        // A point cannot hold the world's turn, even where it has as many unknowns as a planar pose.
        int turning = (kind.free() & Masks.ROTATION) == 0 ? 0 : SGal3.DIMENSION;
        return kind.components() == Masks.MOUNTING ? 1 : 1 + turning + kind.size();
    }

    /** Starts on a factor with so many rows. */
    public void begin(int rows) {
        if (terms.length != rows) {
            change = new double[rows * SGal3.DIMENSION];
            carried = new double[change.length];
            terms = new double[rows];
        }
        Arrays.fill(change, 0);
        Arrays.fill(terms, 0);
        first = null;
    }

    /** Adds one of its variables, whose columns of the Jacobian begin at an offset. */
    public void add(VariableKind kind, Object value, double[] columns, int at) {
        if (kind.size() == 0 || !movesWithWorld(kind, anchorKind)) {
            return;
        }
        int rows = terms.length;
        Arrays.fill(carried, 0);
        for (int k = 0; k < kind.size(); k++) {
            for (int row = 0; row < rows; row++) {
                carried[row * SGal3.DIMENSION + kind.component(k)] = columns[at + k * rows + row];
                terms[row] += Math.abs(columns[at + k * rows + row]);
            }
        }
        if (first == null) {
            first = (SGal3) value;
        } else {
            SGal3Jacobian.composeByFirst(first.between((SGal3) value)).multiplyRows(carried);
        }
        for (int k = 0; k < change.length; k++) {
            change[k] += carried[k];
        }
    }

    /** The change of each of its errors under each motion, row by row; or null if it is blind to all. */
    public double @Nullable [] change() {
        // Judged in the factor's own axes first, where no long lever arm magnifies rounding.
        if (first == null || dropRounding()) {
            return null;
        }
        SGal3Jacobian.composeByFirst(anchor.between(first)).multiplyRows(change);
        dropRounding();
        double[] byMotion = new double[terms.length * size];
        boolean blind = true;
        for (int k = 0; k < byMotion.length; k++) {
            byMotion[k] = change[k / size * SGal3.DIMENSION + anchorKind.component(k % size)];
            blind &= byMotion[k] == 0;
        }
        return blind ? null : byMotion;
    }

    /** Counts the factor at hand, and returns whether it resists any motion. */
    public boolean resist(Noise noise) {
        double[] moved = change();
        if (moved == null) {
            return false;
        }
        int rows = terms.length;
        // A symmetry does not depend on weights, and one stiff factor would drown the others.
        double stiffest = Double.MIN_NORMAL;
        for (int row = 0; row < rows; row++) {
            stiffest = Math.max(stiffest, noise.information(row, row));
        }
        for (int row = 0; row < rows; row++) {
            for (int inner = 0; inner < rows; inner++) {
                double information = noise.information(row, inner) / stiffest;
                for (int a = 0; information != 0 && a < size; a++) {
                    for (int b = 0; b <= a; b++) {
                        resistance[a * size + b] += moved[row * size + a] * information * moved[inner * size + b];
                    }
                }
            }
        }
        return true;
    }

    /** A basis of the motions that no counted factor resists. It is empty if one of them was not finite. */
    public List<Symmetry> symmetries() {
        List<Symmetry> found = new ArrayList<>();
        List<double[]> rest = Arrays.stream(resistance).allMatch(Double::isFinite)
                ? SmallNullSpace.of(resistance, 0, size, size)
                : List.of();
        for (int part : PRECEDENCE) {
            for (Symmetry next = takePivot(rest, part); next != null; next = takePivot(rest, part)) {
                found.add(next);
            }
        }
        return found;
    }

    /** Zeroes what cancels, and returns whether all does. */
    private boolean dropRounding() {
        boolean all = true;
        for (int row = 0, k = 0; row < terms.length; row++) {
            for (int motion = 0; motion < SGal3.DIMENSION; motion++, k++) {
                change[k] = Math.abs(change[k]) <= CANCELLATION * terms[row] ? 0 : change[k];
                all &= change[k] == 0;
            }
        }
        return all;
    }

    /** Eliminates the vector that moves a component of the part most. */
    private @Nullable Symmetry takePivot(List<double[]> vectors, int part) {
        int bestVector = -1, bestUnknown = -1;
        double best = SIGNIFICANT;
        for (int i = 0; i < vectors.size(); i++) {
            double largest = 0;
            for (double entry : vectors.get(i)) {
                largest = Math.max(largest, Math.abs(entry));
            }
            for (int k = 0; k < size; k++) {
                double share = Math.abs(vectors.get(i)[k]) / largest;
                if (share > best && Masks.covers(part, 1 << anchorKind.component(k))) {
                    best = share;
                    bestVector = i;
                    bestUnknown = k;
                }
            }
        }
        if (bestVector < 0) {
            return null;
        }
        double[] pivot = vectors.remove(bestVector);
        for (double[] other : vectors) {
            double share = other[bestUnknown] / pivot[bestUnknown];
            for (int k = 0; k < size; k++) {
                other[k] -= share * pivot[k];
            }
        }
        return new Symmetry(anchorKind.component(bestUnknown), pivot);
    }
}
