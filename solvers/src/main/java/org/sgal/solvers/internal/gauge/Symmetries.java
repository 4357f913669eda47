package org.sgal.solvers.internal.gauge;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.GaugeConstraintChooser;
import org.sgal.solvers.internal.observability.SmallNullSpace;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Masks;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** Finds the motions of the whole world that change none of a connected part's factors. */
final class Symmetries {
    private static final double SHAKE = 0.01;

    /** A sum that cancels to this share of its terms is zero, even if a user's Jacobian is numerical. */
    private static final double CANCELLATION = 1e-7;

    /** The order in which parts are held. A turn about a far point moves the position most, but is still a turn. */
    private static final int[] PRECEDENCE = {Masks.ROTATION, Masks.VELOCITY, Masks.TIME, Masks.POSITION};

    private static final double SIGNIFICANT = 1e-5;

    private final Problem problem;
    private final Variables variables;
    private final double[] state;
    private final int anchor;
    private final int size;

    /** The normal matrix along the world's motions, each named by the way in which it moves the anchor. */
    private final double[] resistance;

    private final List<Unobservable> findings = new ArrayList<>();
    private boolean evaluable = true;

    Symmetries(Problem problem, double[] shaken, int anchor) {
        this.problem = problem;
        this.state = shaken;
        this.anchor = anchor;
        variables = problem.variables();
        size = variables.size(anchor);
        resistance = new double[size * size];
    }

    /**
     * The given state, with all but the marked variables moved a little. A symmetry holds at every state, whereas a
     * start such as all zeros leaves directions free that the solution does not.
     */
    static double[] shake(Variables variables, boolean[] still) {
        double[] state = variables.givenState().clone();
        SplittableRandom random = new SplittableRandom(1);
        for (int v = 0; v < variables.count(); v++) {
            double[] step = new double[SGal3.DIMENSION];
            for (int k = 0; !still[v] && k < variables.size(v); k++) {
                double move = SHAKE * (2 * random.nextDouble() - 1);
                if (variables.isFrame(v)) {
                    step[variables.component(v, k)] = move;
                } else {
                    state[variables.at(v) + k] += move;
                }
            }
            if (variables.isFrame(v)) {
                variables.frame(v, state).plus(SGal3Tangent.of(step)).toArray(state, variables.at(v));
            }
        }
        return state;
    }

    /** Whether a frame is in the world as the anchor is. A clock or a mounting beside bodies is not. */
    static boolean movesWithWorld(Variables variables, int v, int anchor) {
        int kind = variables.kind(v);
        return variables.isFrame(v)
                && (kind == variables.kind(anchor) || (kind != Masks.TIME && kind != Masks.MOUNTING));
    }

    void add(int f) {
        double[] columns;
        try {
            columns = FactorJacobian.columns(problem, f, state);
        } catch (IllegalArgumentException outsideItsDomain) {
            // The solve reports the failure if it is not due to the shake.
            evaluable = false;
            return;
        }
        Noise noise = problem.factor(f).noise();
        int rows = noise.dimension();
        double[] change = change(f, columns, rows);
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
                        resistance[a * size + b] += change[row * size + a] * information * change[inner * size + b];
                    }
                }
            }
        }
    }

    /** Chooses one of the anchor's components to hold for each symmetry, and returns their mask. */
    int chooseComponents() {
        for (double entry : resistance) {
            evaluable &= Double.isFinite(entry);
        }
        List<double[]> rest = evaluable ? SmallNullSpace.of(resistance, 0, size, size) : List.of();
        int held = 0;
        for (int part : PRECEDENCE) {
            for (int component = takePivot(rest, part); component >= 0; component = takePivot(rest, part)) {
                held |= 1 << component;
            }
        }
        return held;
    }

    /** The symmetries by name, once the components are chosen. */
    List<Unobservable> findings() {
        return findings;
    }

    /** Eliminates the vector that moves a component of the part most. Returns that component, or −1. */
    private int takePivot(List<double[]> vectors, int part) {
        int bestVector = -1, bestUnknown = -1;
        double best = SIGNIFICANT;
        for (int i = 0; i < vectors.size(); i++) {
            double largest = 0;
            for (double entry : vectors.get(i)) {
                largest = Math.max(largest, Math.abs(entry));
            }
            for (int k = 0; k < size; k++) {
                double share = Math.abs(vectors.get(i)[k]) / largest;
                if (share > best && Masks.covers(part, 1 << variables.component(anchor, k))) {
                    best = share;
                    bestVector = i;
                    bestUnknown = k;
                }
            }
        }
        if (bestVector < 0) {
            return -1;
        }
        double[] pivot = vectors.remove(bestVector);
        for (double[] other : vectors) {
            double share = other[bestUnknown] / pivot[bestUnknown];
            for (int k = 0; k < size; k++) {
                other[k] -= share * pivot[k];
            }
        }
        int component = variables.component(anchor, bestUnknown);
        findings.add(
                GaugeConstraintChooser.within(variables, state, anchor).hold(anchor, component / 3, pivot).finding);
        return component;
    }

    /** The change of each of the factor's errors under each motion. */
    private double[] change(int f, double[] columns, int rows) {
        double[] change = new double[rows * size], terms = new double[rows];
        for (int slot = 0, at = rows; slot < problem.arity(f); slot++) {
            int v = problem.variable(f, slot);
            if (variables.size(v) > 0 && movesWithWorld(variables, v, anchor)) {
                DMatrixRMaj transport = variables
                        .frame(v, state)
                        .between(variables.frame(anchor, state))
                        .adjoint();
                for (int k = 0; k < variables.size(v); k++) {
                    for (int motion = 0; motion < size; motion++) {
                        double step = transport.get(variables.component(v, k), variables.component(anchor, motion));
                        for (int row = 0; step != 0 && row < rows; row++) {
                            change[row * size + motion] += columns[at + k * rows + row] * step;
                        }
                    }
                }
                for (int k = 0; k < rows * variables.size(v); k++) {
                    terms[k % rows] += Math.abs(columns[at + k]);
                }
            }
            at += rows * variables.size(v);
        }
        for (int k = 0; k < change.length; k++) {
            change[k] = Math.abs(change[k]) <= CANCELLATION * terms[k / size] ? 0 : change[k];
        }
        return change;
    }
}
