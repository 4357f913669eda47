package org.sgal.solvers.internal.diagnosis;

import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.MinimizerResult;

/** Replaced by {@link StopCause#notFinite}. */
public final class StopMessage {
    private StopMessage() {}

    public static String of(MinimizerResult outcome, Objective objective, SolverOptions options) {
        return StopCause.notFinite(objective.problem(), outcome.state()).message();
    }
}
