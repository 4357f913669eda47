package org.sgal.solvers.internal.initialize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.internal.initialize.Intersection.Side;
import org.sgal.solvers.internal.linearize.Objective;

/** The initial guess that linear least squares gives: steps 1 to 4 of the package comment. */
final class LinearGuess {
    private LinearGuess() {}

    /** Returns the given state itself if the measurements say nothing, or if the numbers overflow. */
    static double[] of(Edges edges, PointObservations observations, Objective objective, double[] given) {
        if (edges.count == 0
                && edges.positions.isEmpty()
                && observations.points().isEmpty()) {
            return given;
        }
        double[] state = given.clone();
        new ChordalRelaxation(edges, objective.layout(), state).solve(objective);
        for (LinearStage stage : LinearStage.values()) {
            stage.solve(edges, objective, state);
        }
        for (double value : state) {
            if (!Double.isFinite(value)) {
                return given;
            }
        }
        edges.variables.restoreHeld(state);
        List<PositionConstraint> positions = new ArrayList<>(edges.positions);
        positions.addAll(observations.resect(state));
        // A guess that already fits is kept, so that its unobservable directions stay exactly as given.
        if ((edges.arePartial() || !positions.isEmpty()) && !(objective.cost(state) <= expectedChi2(objective))) {
            JointRelaxation.solve(edges, positions, objective, state);
        }
        observations.locateAll(state, true, Side.BEST);
        return state;
    }

    /** The mean of chi2 at the optimum: its degrees of freedom, and at least 1. */
    static double expectedChi2(Objective objective) {
        return (double) Math.max(1, objective.problem().degreesOfFreedom());
    }
}
