package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.Workspace;

/** A variable of the smoother. Its estimate is its linearization point moved by {@link #delta}. */
final class Node {
    final Key<?> key;
    final VariableKind kind;
    /** The value that it came with, packed. */
    final double[] given;
    /** The number of the update that brought it. */
    final long born;

    final List<Term> terms = new ArrayList<>(4);

    /** How many of those have a loss. */
    int robustTerms;
    /** And how many are anything but a plain relative pose. */
    int generalTerms;

    /** The linearization point, packed. The array is replaced, never changed. */
    double[] point;

    Object pointValue;
    /** The step as of the last substitution that reached it. */
    final double[] delta;
    /** The step that was last passed down to the cliques below. */
    final double[] passedDelta;
    /** The step at which its factors were last checked. */
    final double[] checkedDelta;
    /** The step as a query last found it, which the updates never read. */
    final double[] exactDelta;
    /** Its part of the normal matrix's diagonal. */
    final double[] stiffness;
    /** The point moved by the step, or null if either has changed. */
    @Nullable
    Object estimate;

    /** The clique that eliminates it. */
    @Nullable
    Clique clique;

    Gauge.@Nullable Part part;
    /** The mask of the components that are held as an anchor. */
    int anchored;
    /** Whether full measurements tie it to an anchor, so that no small pivot of it is a free direction. */
    boolean tied;

    /** The version of the tree to which it was added. */
    long addedAt;
    /** The last pass that has met it, and the last substitution in which it moved. */
    long seen, moved;
    /** Scratch space of the pass at hand. */
    int index, offset;

    Node(Key<?> key, VariableKind kind, Object value, long born) {
        this.key = key;
        this.kind = kind;
        this.born = born;
        given = new double[kind.length()];
        kind.pack(value, given, 0);
        point = given;
        pointValue = value;
        delta = new double[kind.size()];
        passedDelta = new double[kind.size()];
        checkedDelta = new double[kind.size()];
        exactDelta = new double[kind.size()];
        stiffness = new double[kind.size()];
    }

    int size() {
        return delta.length;
    }

    void count(Term term, int change) {
        robustTerms += term.isRobust() ? change : 0;
        generalTerms += term.isGeneral() ? change : 0;
    }

    boolean isAngle(int unknown) {
        return kind.isFrame() && Masks.covers(Masks.ROTATION, 1 << kind.component(unknown));
    }

    boolean isAnchored(int unknown) {
        return anchored != 0 && (anchored >> kind.component(unknown) & 1) != 0;
    }

    /** The linearization point after a step, or the point itself if that is not finite. */
    double[] pointAfter(double[] step, Workspace workspace) {
        boolean moves = false;
        for (double entry : step) {
            moves |= entry != 0;
        }
        if (!moves) {
            return point;
        }
        double[] after = new double[point.length];
        kind.retract(given, point, 0, step, 0, after, workspace);
        for (double entry : after) {
            if (!Double.isFinite(entry)) {
                return point;
            }
        }
        return after;
    }

    /** The value after a step. */
    @SuppressWarnings("ReferenceEquality") // The same array stands for the same value.
    Object valueAfter(double[] step, Workspace workspace) {
        double[] after = pointAfter(step, workspace);
        return after == point ? pointValue : kind.value(after, 0);
    }

    Object estimate(Workspace workspace) {
        if (estimate == null) {
            estimate = valueAfter(delta, workspace);
        }
        return estimate;
    }

    void moveTo(double[] newPoint) {
        point = newPoint;
        pointValue = kind.value(newPoint, 0);
        estimate = null;
    }

    /** Adds it to some values, with its components and whether it is fixed. */
    void insertInto(Values values, Object value) {
        if (kind.isFrame()) {
            values.insert(Key.of(key.id(), SGal3.GROUP), (SGal3) value, Components.ofMask(kind.components()));
        } else {
            insert(values, key, value);
        }
        if (kind.free() == 0 && kind.components() != 0) {
            values.fix(key);
        }
    }

    private static <T> void insert(Values values, Key<T> key, Object value) {
        values.insert(key, key.type().type().cast(value));
    }

    static <T> void update(Values values, Key<T> key, Object value) {
        values.update(key, key.type().type().cast(value));
    }
}
