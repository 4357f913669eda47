package org.sgal.benchmarks.studies;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.Bearing;
import org.sgal.factors.BearingRange;
import org.sgal.factors.Landmark;
import org.sgal.factors.LeverArmPosition;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.Range;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPosition;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A simulated drive with odometry, to which sensors are added. Its guess is dead reckoning, with every point at the origin. */
final class Drive {
    private static final Symbol<SGal3> FRAME = Symbol.of('x', SGal3.GROUP);
    private static final Symbol<SGal3> POINT = Symbol.of('l', SGal3.GROUP);
    private static final Key<SGal3> MOUNTING = Symbol.of('m', SGal3.GROUP).at(0);
    private static final Vector3 LEVER_ARM = Vector3.of(-1.2, 0.4, 1.5);
    private static final int MAX_POINTS = 12;
    private static final double STEP_SIGMA = 0.05;
    private static final double POINT_SIGMA = 0.3;
    private static final double BEARING_SIGMA = 0.02;

    FactorGraph graph = new FactorGraph();
    final Values guess = new Values();
    final Values truth = new Values();

    private final Random random;
    private final Space space;
    private final List<SGal3> path = new ArrayList<>();

    /** Whether the frames are planar, spatial, or each in turn for ten frames. */
    enum Space {
        PLANAR,
        SPATIAL,
        MIXED
    }

    /** What a sensor measures of a landmark. */
    enum Observation {
        POSITION,
        BEARING_RANGE,
        BEARING,
        RANGE
    }

    /** The form of a GNSS position. */
    enum Receiver {
        PRIOR,
        XY,
        LEVER_ARM,
        STAMPED
    }

    private record Opaque(Residual inner) implements Residual {
        @Override
        public int dimension() {
            return inner.dimension();
        }

        @Override
        public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
            inner.evaluate(values, error, jacobians);
        }
    }

    private Drive(Space space, long seed) {
        this.space = space;
        // Small seeds that are near each other give nearly the same first numbers.
        random = new Random(new Random(seed).nextLong());
    }

    /** Three to five laps of a ring, with odometry that reports only 60 to 90 % of each turn. */
    static Drive laps(Space space, long seed) {
        Drive drive = new Drive(space, seed);
        int perLap = 14 + drive.random.nextInt(30), frames = perLap * (3 + drive.random.nextInt(3));
        double turn = 2 * Math.PI / perLap, lost = turn * drive.random.nextDouble(0.1, 0.4);
        for (int k = 0; k < frames; k++) {
            double angle = k * turn, radius = 20 + 2 * Math.sin(2.3 * angle);
            drive.addFrame(radius * Math.sin(angle), 20 - radius * Math.cos(angle), angle);
        }
        drive.addOdometry(lost, 1.15 * lost);
        return drive;
    }

    /** A winding road of 80 to 300 frames, far from the origin and with any first heading. */
    static Drive road(Space space, long seed) {
        Drive drive = new Drive(space, seed);
        double x = 5e5, y = 5.4e6, heading = drive.random.nextDouble(-Math.PI, Math.PI), rate = 0;
        for (int k = 80 + drive.random.nextInt(221); k > 0; k--) {
            drive.addFrame(x, y, heading);
            rate = 0.9 * rate + 0.03 * drive.random.nextGaussian();
            heading += rate;
            x += 7.5 * Math.cos(heading);
            y += 7.5 * Math.sin(heading);
        }
        drive.addOdometry(0, drive.random.nextDouble(0.005, 0.03));
        return drive;
    }

    /** Five to twelve points beside the ring, each seen from the frames within a distance. */
    Drive withLandmarks(Observation observation, double reach) {
        boolean planar = space == Space.PLANAR;
        Components free = planar ? Components.PLANAR_POINT : Components.POINT;
        int points = 5 + random.nextInt(MAX_POINTS - 4);
        for (int l = 0; l < points; l++) {
            double angle = 2 * Math.PI * (l + random.nextDouble()) / points, radius = random.nextBoolean() ? 14 : 26;
            SGal3 point = SGal3.ofPosition(Vector3.of(
                    radius * Math.sin(angle), 20 - radius * Math.cos(angle), planar ? 0 : random.nextDouble(2, 5)));
            for (int k = 0; k < path.size(); k++) {
                Vector3 seen = path.get(k).between(point).position();
                if (seen.norm() < reach) {
                    if (!truth.contains(POINT.at(l))) {
                        truth.insert(POINT.at(l), point, free);
                        guess.insert(POINT.at(l), SGal3.IDENTITY, free);
                    }
                    addSighting(observation, seen, planar, FRAME.at(k), POINT.at(l));
                }
            }
        }
        return this;
    }

    /** Holds the points at their true places, and moves the guess of the frames to a wrong place and heading. */
    Drive withSurveyedPoints() {
        SGal3 wrong = SGal3.ofPlanarPose(
                30 * random.nextGaussian(), 30 * random.nextGaussian(), random.nextDouble(-Math.PI, Math.PI));
        for (int k = 0; k < path.size(); k++) {
            guess.update(FRAME.at(k), wrong.compose(guess.get(FRAME.at(k))));
        }
        for (int l = 0; l < MAX_POINTS; l++) {
            if (truth.contains(POINT.at(l))) {
                guess.update(POINT.at(l), truth.get(POINT.at(l))).fix(POINT.at(l));
                truth.fix(POINT.at(l));
            }
        }
        return this;
    }

    /** Hides what each factor so far measures, as a user's own residual or an IMU's does. */
    Drive withOpaqueFactors() {
        List<Factor> stated = graph.factors();
        graph = new FactorGraph();
        stated.forEach(factor ->
                graph.add(new Factor(new Opaque(factor.residual()), factor.noise(), factor.loss(), factor.keys())));
        return this;
    }

    /** Every seventh frame sees the position of the nearest earlier frame of another lap. */
    Drive withPositionClosures() {
        for (int k = 0; k < path.size(); k += 7) {
            for (int earlier = k - 8; earlier >= 0; earlier--) {
                Vector3 seen = path.get(k).between(path.get(earlier)).position();
                if (seen.norm() < 6) {
                    addSighting(Observation.POSITION, seen, isPlanar(k), FRAME.at(k), FRAME.at(earlier));
                    break;
                }
            }
        }
        return this;
    }

    /** A fix at every fourth to twentieth frame. */
    Drive withFixes(Receiver receiver) {
        boolean planar = space == Space.PLANAR;
        Noise noise = Noise.ofSigma(planar || receiver == Receiver.XY ? 2 : 3, POINT_SIGMA);
        if (receiver == Receiver.STAMPED) {
            truth.insert(MOUNTING, SGal3.ofPosition(LEVER_ARM)).fix(MOUNTING);
            guess.insert(MOUNTING, SGal3.ofPosition(LEVER_ARM)).fix(MOUNTING);
        }
        for (int k = 0, every = 4 + random.nextInt(17); k + 1 < path.size(); k += every) {
            double share = receiver == Receiver.STAMPED ? random.nextDouble() : 0;
            SGal3 body = path.get(k).interpolate(path.get(k + 1), share);
            Vector3 fix = body.position().plus(gaussian(POINT_SIGMA)),
                    antenna = fix.plus(body.rotation().act(LEVER_ARM));
            double none = Double.POSITIVE_INFINITY, sigma = POINT_SIGMA;
            switch (receiver) {
                case PRIOR ->
                    add(
                            new PosePrior(
                                    SGal3.ofPosition(fix),
                                    SGal3.IDENTITY,
                                    planar ? Components.PLANAR : Components.POSE),
                            planar
                                    ? Noise.ofSigmas(sigma, sigma, none)
                                    : Noise.ofSigmas(sigma, sigma, sigma, none, none, none),
                            FRAME.at(k));
                case XY -> add(Position.planar(fix.x(), fix.y()), noise, FRAME.at(k));
                case LEVER_ARM -> add(new LeverArmPosition(antenna, LEVER_ARM, planar), noise, FRAME.at(k));
                case STAMPED ->
                    add(
                            new StampedPosition(k + share, antenna, planar, false, false),
                            noise,
                            FRAME.at(k),
                            FRAME.at(k + 1),
                            MOUNTING);
            }
        }
        return this;
    }

    private void addSighting(Observation observation, Vector3 seen, boolean planar, Key<?>... keys) {
        int rows = planar ? 2 : 3;
        Vector3 direction = seen.times(1 / seen.norm()).plus(gaussian(BEARING_SIGMA));
        double range = seen.norm() + POINT_SIGMA * random.nextGaussian();
        switch (observation) {
            case POSITION ->
                add(
                        new Landmark(
                                seen.plus(gaussian(POINT_SIGMA)),
                                SGal3.IDENTITY,
                                planar ? Components.PLANAR_POINT : Components.POINT),
                        Noise.ofSigma(rows, POINT_SIGMA),
                        keys);
            case BEARING_RANGE ->
                add(
                        new BearingRange(direction, range, SGal3.IDENTITY, planar),
                        planar
                                ? Noise.ofSigmas(BEARING_SIGMA, POINT_SIGMA)
                                : Noise.ofSigmas(BEARING_SIGMA, BEARING_SIGMA, POINT_SIGMA),
                        keys);
            case BEARING ->
                add(new Bearing(direction, SGal3.IDENTITY, planar), Noise.ofSigma(rows - 1, BEARING_SIGMA), keys);
            case RANGE -> add(new Range(range, SGal3.IDENTITY, planar), Noise.ofSigma(1, POINT_SIGMA), keys);
        }
    }

    private void addFrame(double x, double y, double heading) {
        int k = path.size();
        double hill = space == Space.SPATIAL ? Math.sin(0.4 * k) : 0;
        path.add(SGal3.of(
                SO3.ofRollPitchYaw(0.05 * hill, 0.1 * hill, heading), Vector3.ZERO, Vector3.of(x, y, 2 * hill), 0));
    }

    /** A third of the edges are written from the later frame to the earlier. */
    private void addOdometry(double lostTurn, double headingSigma) {
        SGal3 reckoned = SGal3.IDENTITY;
        for (int k = 0; k < path.size(); k++) {
            if (k > 0) {
                boolean planar = isPlanar(k) && isPlanar(k - 1);
                double tiltSigma = 0.005;
                Vector3 slip = gaussian(STEP_SIGMA), tilt = gaussian(planar ? 0 : tiltSigma);
                double turn = (lostTurn > 0 ? 0.1 : 1) * headingSigma * random.nextGaussian() - lostTurn;
                SGal3 step = path.get(k - 1)
                        .between(path.get(k))
                        .plus(SGal3Tangent.of(
                                Vector3.of(slip.x(), slip.y(), planar ? 0 : slip.z()),
                                Vector3.ZERO,
                                Vector3.of(tilt.x(), tilt.y(), turn),
                                0));
                reckoned = reckoned.compose(step);
                Noise noise = planar
                        ? Noise.ofSigmas(STEP_SIGMA, STEP_SIGMA, headingSigma)
                        : Noise.ofSigmas(STEP_SIGMA, STEP_SIGMA, STEP_SIGMA, tiltSigma, tiltSigma, headingSigma);
                boolean reversed = random.nextInt(3) == 0;
                add(
                        new RelativePose(
                                reversed ? step.inverse() : step, planar ? Components.PLANAR : Components.POSE),
                        noise,
                        FRAME.at(reversed ? k : k - 1),
                        FRAME.at(reversed ? k - 1 : k));
            }
            if (isPlanar(k)) {
                Vector3 ahead = reckoned.rotation().act(Vector3.of(1, 0, 0));
                reckoned = SGal3.ofPlanarPose(
                        reckoned.position().x(), reckoned.position().y(), Math.atan2(ahead.y(), ahead.x()));
            }
            Components free = isPlanar(k) ? Components.PLANAR : Components.POSE;
            truth.insert(FRAME.at(k), at(k, path.get(k)), free);
            guess.insert(FRAME.at(k), at(k, reckoned), free);
        }
    }

    private boolean isPlanar(int frame) {
        return space == Space.PLANAR || (space == Space.MIXED && frame / 10 % 2 == 0);
    }

    private void add(Residual residual, Noise noise, Key<?>... keys) {
        graph.add(new Factor(residual, noise, Loss.NONE, List.of(keys)));
    }

    private Vector3 gaussian(double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }

    private static SGal3 at(double time, SGal3 pose) {
        return SGal3.of(pose.rotation(), Vector3.ZERO, pose.position(), time);
    }
}
