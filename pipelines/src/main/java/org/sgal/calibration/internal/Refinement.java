package org.sgal.calibration.internal;

import org.jspecify.annotations.Nullable;
import org.sgal.factors.ImuNoise;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;

/**
 * From the closed form to the optimum. Each pass attaches the stamps to the body at the current offset, measures the
 * noise and solves, until the offset stays put.
 */
final class Refinement {
    private static final SolverOptions SOLVING = SolverOptions.defaults().withInitialization(Initialization.GIVEN);

    private static final int MOST_PASSES = 8;
    /** The first graph is seldom the last, so it is not worth solving to the end. */
    private static final int FIRST_ITERATIONS = 4, MOST_ITERATIONS = 100;

    /** The bar drops by this much with each pass: an offset that settles slowly is not known that well. */
    private static final double SETTLED_SECONDS = 5e-5;
    /** Under white noise a motion's error is √2 times a pose's. Poses that are worse than this allows have drifted. */
    private static final double MOST_POSE_TO_MOTION_ERROR = 0.82;

    private final Keys keys;
    private final @Nullable ImuNoise givenNoise;
    private final Runnable progress;

    /**
     * One solved graph.
     *
     * @param error the median error of its pose factors before solving
     * @param inertial the noise levels that were used and the poses that were not, if there is an IMU
     * @param shift how far the solve moved the offset
     */
    record Pass(
            Problem problem,
            Solution solution,
            Estimate estimate,
            Excitation excitation,
            PoseError error,
            @Nullable InertialNoise inertial,
            double shift) {
        /** Whether another pass would change little, for an offset with this sigma. */
        boolean isSettled(double sigma) {
            return movedLessThan(Math.max(MOST_PASSES * SETTLED_SECONDS, sigma));
        }

        private boolean movedLessThan(double seconds) {
            return solution.summary().converged() && Math.abs(shift) <= seconds;
        }
    }

    /** The logs share too little at some offset on the way. */
    static final class NoOverlap extends Exception {
        private static final long serialVersionUID = 1L;
    }

    Refinement(Keys keys, @Nullable ImuNoise givenNoise, Runnable progress) {
        this.progress = progress;
        this.keys = keys;
        this.givenNoise = givenNoise;
    }

    /** For logs that fit poorly, where more passes would only cost time. */
    Pass once(Pair pair, Estimate first) throws NoOverlap {
        return solve(pair, first, false, MOST_ITERATIONS);
    }

    Pass run(Pair pair, Estimate first) throws NoOverlap {
        Pass pass = settle(pair, first, false);
        if (pair.inertial()) {
            return pass;
        }
        Problem absolute = new Problem(keys, pass.estimate, pair.scaled(), pass.excitation);
        boolean drifts = new TrajectoryGraph(pair, pass.estimate, absolute)
                .addPoses()
                .exceeds(MOST_POSE_TO_MOTION_ERROR, pass.error);
        return drifts ? pass : settle(pair, pass.estimate, true);
    }

    private Pass settle(Pair pair, Estimate first, boolean absolute) throws NoOverlap {
        Pass pass = solve(pair, first, absolute, FIRST_ITERATIONS);
        for (int count = 1; count < MOST_PASSES && !pass.movedLessThan(count * SETTLED_SECONDS); count++) {
            pass = solve(pair, pass.estimate, absolute, MOST_ITERATIONS);
            if (!pass.solution.summary().converged()) {
                break;
            }
        }
        return pass;
    }

    private Pass solve(Pair raw, Estimate guess, boolean absolute, int iterations) throws NoOverlap {
        progress.run();
        Pair pair = raw.withoutBias(guess.gyroBias());
        if (pair.windows(guess.offset(), Pair.WINDOW_SECONDS, Pair.LEAST_SAMPLES)
                        .size()
                < Pair.LEAST_SAMPLES) {
            throw new NoOverlap();
        }
        Excitation excitation = Excitation.of(pair, guess);
        Estimate x = guess;
        for (Vector3 axis : Excitation.hidden(excitation.position())) {
            x = x.withTranslation(x.translation().minus(axis.times(axis.dot(x.translation()))));
        }
        Problem problem = new Problem(keys, x, pair.scaled(), excitation);
        Inertial imu = pair.imu();
        PoseError error;
        InertialNoise noise = null;
        if (imu == null) {
            TrajectoryGraph graph = new TrajectoryGraph(pair, x, problem);
            error = absolute ? graph.addPoses() : graph.addMotions();
        } else {
            InertialNoise measured = InertialNoise.of(pair, x);
            noise = givenNoise == null ? measured : measured.with(givenNoise);
            new InertialGraph(pair, imu, x, noise, problem).build();
            error = noise.pose();
        }
        if (problem.poses().size() < Pair.LEAST_SAMPLES) {
            throw new NoOverlap();
        }
        Solution solution =
                LevenbergMarquardt.with(SOLVING.withMaxIterations(iterations)).solve(problem.graph(), problem.start);
        Estimate solved = problem.estimate(solution.values());
        return new Pass(problem, solution, solved, excitation, error, noise, solved.offset() - x.offset());
    }
}
