package org.sgal.solvers.internal.incremental.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.Workspace;

/** A variable of the smoother. Its estimate is its linearization point moved by {@link #delta}. */
public final class VariableNode {
    public final Key<?> key;
    public VariableKind kind;
    /** Its initial guess, packed. */
    public final double[] given;
    /** The number of the update that brought it. */
    public final long arrival;

    public final List<FactorTerm> terms = new ArrayList<>(4);

    /** How many of its factors have a robust loss. */
    public int robustTerms;
    /** How many of its factors are {@link FactorTerm#isGeneral}. */
    int generalTerms;

    /** The linearization point, packed. The array is replaced, never changed. */
    public double[] point;

    public Object pointValue;
    /** The step from the linearization point, as of the last back-substitution that reached it. */
    public final double[] delta;
    /** The step before that back-substitution. */
    final double[] previousDelta;
    /** The step that was last propagated to the cliques below. */
    public final double[] propagatedDelta;
    /** The step at which its factors were last checked for relinearization. */
    public final double[] checkedDelta;
    /** The step after a complete back-substitution, which queries compute on demand. */
    public final double[] exactDelta;
    /** Its entries on the normal matrix's diagonal. */
    public final double[] diagonal;
    /** The point moved by the step, or null if either has changed. */
    @Nullable
    public Object estimate;

    /** The clique that eliminates it. */
    @Nullable
    public Clique clique;

    /** The mask of the components that are held as an anchor. */
    public int anchored;
    /** Whether the structure of the graph proves it observable, so that no small pivot of it is a free direction. */
    public boolean observable;

    /** The {@link FactorTerm#sequence} of the factor that completes that proof. */
    public long provenBy;

    /** Whether it is a state, and whether it never leaves the window. */
    public boolean state, permanent;
    /** Whether it is a state that has left the window, and waits to be marginalized. */
    public boolean retired;
    /** A state's time when it arrived. */
    public double time;

    /** The version of the tree to which it was added. */
    long addedAt;
    /** The last pass that visited it, and the last back-substitution in which it moved. */
    public long seen, moved;
    /** Scratch space: its place in the elimination order, and its first row in a frontal matrix. */
    public int index, offset;

    public VariableNode(Key<?> key, VariableKind kind, Object value, long arrival) {
        this.key = key;
        this.kind = kind;
        this.arrival = arrival;
        state = kind.role() == Role.STATE;
        given = new double[kind.length()];
        kind.pack(value, given, 0);
        point = given;
        pointValue = value;
        delta = new double[kind.size()];
        propagatedDelta = new double[kind.size()];
        checkedDelta = new double[kind.size()];
        previousDelta = new double[kind.size()];
        exactDelta = new double[kind.size()];
        diagonal = new double[kind.size()];
    }

    public int size() {
        return delta.length;
    }

    void count(FactorTerm term, int change) {
        robustTerms += term.isRobust() ? change : 0;
        generalTerms += term.isGeneral() ? change : 0;
    }

    /** Forgets its factors and its place in the tree. */
    public void reset() {
        terms.clear();
        robustTerms = 0;
        generalTerms = 0;
        anchored = 0;
        seen = 0;
        moved = 0;
        clique = null;
    }

    public boolean isState() {
        return state;
    }

    boolean isAngle(int unknown) {
        return kind.isFrame() && Masks.covers(Masks.ROTATION, 1 << kind.component(unknown));
    }

    public boolean isAnchored(int unknown) {
        return anchored != 0 && (anchored >> kind.component(unknown) & 1) != 0;
    }

    /** The linearization point after a step, or the point itself if that is not finite. */
    public double[] pointAfter(double[] step, Workspace workspace) {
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
    public Object valueAfter(double[] step, Workspace workspace) {
        double[] after = pointAfter(step, workspace);
        return after == point ? pointValue : kind.value(after, 0);
    }

    public Object estimate(Workspace workspace) {
        if (estimate == null) {
            estimate = valueAfter(delta, workspace);
        }
        return estimate;
    }

    public void moveTo(double[] newPoint) {
        point = newPoint;
        pointValue = kind.value(newPoint, 0);
        estimate = null;
    }

    /** Adds it to some values, with its components, role and held entries, and whether it is fixed. */
    public void insertInto(Values values, Object value) {
        if (kind.isFrame()) {
            values.insert(Key.of(key.id(), SGal3.GROUP), (SGal3) value, Components.ofMask(kind.components()));
        } else {
            insert(values, key, value);
        }
        if (values.role(key) != kind.role()) {
            values.declare(key, kind.role());
        }
        int[] held = kind.heldEntries();
        if (held.length > 0) {
            values.hold(Key.of(key.id(), RealVector.SPACE), held);
        }
        if (kind.free() == 0 && kind.components() != 0) {
            values.fix(key);
        }
    }

    private static <T> void insert(Values values, Key<T> key, Object value) {
        values.insert(key, key.type().type().cast(value));
    }

    public static <T> void update(Values values, Key<T> key, Object value) {
        values.update(key, key.type().type().cast(value));
    }
}
