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
    private static final SolverOptions SOLVING =
            SolverOptions.defaults().withInitialization(Initialization.GIVEN).withMaxIterations(100);

    private static final int MOST_PASSES = 8;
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
     * @param imuNoise the levels that were used, if there is an IMU
     * @param shift how far the solve moved the offset
     */
    record Pass(
            Problem problem,
            Solution solution,
            Estimate estimate,
            Excitation excitation,
            PoseError error,
            @Nullable ImuNoise imuNoise,
            double shift) {
        /** Whether another pass would change little, for an offset with this sigma. */
        boolean isSettled(double sigma) {
            return solution.summary().converged() && Math.abs(shift) <= Math.max(SETTLED_SECONDS, sigma);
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
        return solve(pair, first, false);
    }

    Pass run(Pair pair, Estimate first) throws NoOverlap {
        Pass pass = settle(pair, solve(pair, first, false), false);
        if (pair.inertial()) {
            return pass;
        }
        Problem absolute = new Problem(keys, pass.estimate, pair.scaled(), pass.excitation);
        boolean drifts = new TrajectoryGraph(pair, pass.estimate, absolute)
                .addPoses()
                .exceeds(MOST_POSE_TO_MOTION_ERROR, pass.error);
        return drifts ? pass : settle(pair, solve(pair, pass.estimate, true), true);
    }

    private Pass settle(Pair pair, Pass first, boolean absolute) throws NoOverlap {
        Pass pass = first;
        for (int count = 1; count < MOST_PASSES && Math.abs(pass.shift) > SETTLED_SECONDS; count++) {
            pass = solve(pair, pass.estimate, absolute);
        }
        return pass;
    }

    private Pass solve(Pair raw, Estimate guess, boolean absolute) throws NoOverlap {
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
        ImuNoise imuNoise = null;
        if (imu == null) {
            TrajectoryGraph graph = new TrajectoryGraph(pair, x, problem);
            error = absolute ? graph.addPoses() : graph.addMotions();
        } else {
            InertialNoise measured = InertialNoise.of(pair, x);
            InertialNoise noise = givenNoise == null ? measured : measured.with(givenNoise);
            new InertialGraph(pair, imu, x, noise, problem).build();
            error = noise.pose();
            imuNoise = noise.imu();
        }
        if (problem.poses().size() < Pair.LEAST_SAMPLES) {
            throw new NoOverlap();
        }
        Solution solution = LevenbergMarquardt.with(SOLVING).solve(problem.graph(), problem.start);
        Estimate solved = problem.estimate(solution.values());
        return new Pass(problem, solution, solved, excitation, error, imuNoise, solved.offset() - x.offset());
    }
}
