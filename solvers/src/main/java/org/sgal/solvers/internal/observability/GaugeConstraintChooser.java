package org.sgal.solvers.internal.observability;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.Quaternions;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.Unobservable.Part;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Attributes each null vector to one part of one variable, such as its rotation. It chooses the variable that moves
 * most purely in one part: where half a map can rotate about a pose, that is the pose.
 */
public final class GaugeConstraintChooser {
    private static final List<Part> FRAME_PARTS = List.of(Part.POSITION, Part.VELOCITY, Part.ROTATION, Part.TIME);

    /**
     * Indices into the parts, with a vector's value last. A rotation or a boost also moves positions, so it comes
     * first.
     */
    private static final int[] CAUSES_FIRST = {4, 2, 1, 3, 0};

    private final Variables variables;
    private final double[] state;
    private final int[] candidates;
    private final IntUnaryOperator offset;

    /** For vectors over these variables, of which the earlier wins a tie, with each one's unknowns at its offset. */
    GaugeConstraintChooser(Variables variables, double[] state, int[] candidates, IntUnaryOperator offset) {
        this.variables = variables;
        this.state = state;
        this.candidates = candidates;
        this.offset = offset;
    }

    /** For vectors over one variable's unknowns. */
    public static GaugeConstraintChooser within(Variables variables, double[] state, int v) {
        return new GaugeConstraintChooser(variables, state, new int[] {v}, any -> 0);
    }

    /**
     * One constraint for each vector, such that together they stop every combination. The vectors are changed. A
     * vector that depends on the earlier ones gets none.
     */
    List<GaugeConstraint> choose(List<double[]> basis) {
        List<GaugeConstraint> constraints = new ArrayList<>();
        for (int k = 0; k < basis.size(); k++) {
            double[] vector = basis.get(k);
            GaugeConstraint constraint = choose(vector);
            if (constraint == null) {
                continue;
            }
            constraints.add(constraint);
            int at = offset.applyAsInt(constraint.variable);
            for (double[] later : basis.subList(k + 1, basis.size())) {
                double multiple = constraint.along(later, at) / constraint.along(vector, at);
                for (int i = 0; multiple != 0 && i < later.length; i++) {
                    later[i] -= multiple * vector[i];
                }
            }
        }
        return constraints;
    }

    /** Null if the vector moves nothing. */
    private @Nullable GaugeConstraint choose(double[] vector) {
        double[] largest = new double[FRAME_PARTS.size() + 1];
        double overall = 0;
        for (int v : candidates) {
            double[] squares = squaresByPart(v, vector);
            for (int part = 0; part < squares.length; part++) {
                largest[part] = Math.max(largest[part], squares[part]);
                overall = Math.max(overall, squares[part]);
            }
        }
        int[] purest = new int[largest.length];
        double[] purity = new double[largest.length];
        for (int v : candidates) {
            double[] squares = squaresByPart(v, vector);
            double sum = squares[0] + squares[1] + squares[2] + squares[3] + squares[4];
            for (int part = 0; part < squares.length; part++) {
                boolean moves = squares[part]
                        > Math.max(0.25 * largest[part], Tolerances.SIGNIFICANT * Tolerances.SIGNIFICANT * overall);
                if (moves && squares[part] / sum > purity[part] + Tolerances.SIGNIFICANT) {
                    purity[part] = squares[part] / sum;
                    purest[part] = v;
                }
            }
        }
        int best = CAUSES_FIRST[0];
        for (int part : CAUSES_FIRST) {
            best = purity[best] <= Tolerances.FOUR_DIGITS && purity[part] > purity[best] ? part : best;
        }

        return purity[best] > 0 ? constrain(purest[best], best, vector) : null;
    }

    /** The constraint on a part of a variable, given by its first component divided by three. */
    public GaugeConstraint constrain(int v, int part, double[] vector) {
        double[] motion = motion(v, vector);
        boolean frame = variables.isFrame(v);
        int first = frame ? 3 * part : 0, end = frame ? Math.min(first + 3, SGal3.DIMENSION) : motion.length;
        double squared = 0, leading = 0;
        for (int c = first; c < end; c++) {
            squared += motion[c] * motion[c];
            leading = Math.abs(motion[c]) > Math.abs(leading) ? motion[c] : leading;
        }
        double[] byComponent = new double[motion.length];
        List<Double> direction = new ArrayList<>();
        for (int c = first; c < end; c++) {
            // Adding zero turns −0 into 0.
            byComponent[c] = motion[c] / Math.copySign(Math.sqrt(squared), leading) + 0.0;
            direction.add(byComponent[c]);
        }
        if (frame && FRAME_PARTS.get(part) == Part.POSITION) {
            double[] bodyVelocity = bodyVelocity(v);
            for (int c = 0; c < 3; c++) {
                byComponent[SGal3.IOTA] += byComponent[c] * bodyVelocity[c];
            }
        }
        double[] normal = new double[variables.size(v)];
        for (int k = 0; k < normal.length; k++) {
            normal[k] = byComponent[variables.component(v, k)];
        }
        return new GaugeConstraint(
                v, normal, new Unobservable(variables.key(v), frame ? FRAME_PARTS.get(part) : Part.VALUE, direction));
    }

    /** The four parts of a frame, then a vector's value. */
    private double[] squaresByPart(int v, double[] vector) {
        double[] motion = motion(v, vector);
        double[] squares = new double[FRAME_PARTS.size() + 1];
        for (int c = 0; c < motion.length; c++) {
            squares[variables.isFrame(v) ? c / 3 : FRAME_PARTS.size()] += motion[c] * motion[c];
        }
        return squares;
    }

    /**
     * The variable's entries by component. For SGal(3), the first three include the motion that a step in time causes.
     */
    private double[] motion(int v, double[] vector) {
        double[] motion = new double[variables.kind(v).dimension()];
        for (int k = 0, at = offset.applyAsInt(v); k < variables.size(v); k++) {
            motion[variables.component(v, k)] = vector[at + k];
        }
        if (variables.isFrame(v) && motion[SGal3.IOTA] != 0) {
            double[] bodyVelocity = bodyVelocity(v);
            for (int c = 0; c < 3; c++) {
                motion[c] += bodyVelocity[c] * motion[SGal3.IOTA];
            }
        }
        return motion;
    }

    /** {@code Cᵀv}, by which ι moves the position, or zero where ρ cannot undo that. */
    private double[] bodyVelocity(int v) {
        double[] body = new double[3];
        if (Masks.covers(variables.free(v), Masks.POSITION | Masks.TIME)) {
            int at = variables.at(v), velocity = at + Frames.VELOCITY;
            Quaternions.rotate(
                    state,
                    at + Frames.QUATERNION,
                    -1,
                    state[velocity],
                    state[velocity + 1],
                    state[velocity + 2],
                    body,
                    0);
        }
        return body;
    }
}
