package org.sgal.simulation;

import java.util.Random;
import org.sgal.factors.Between;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;

/** Makes SGal(3) graphs with a frame every 0.1 s. It is immutable. */
public final class GraphSimulator {
    private static final Symbol<SGal3> FRAME = Symbol.of('x', SGal3.GROUP);

    private final long seed;
    private final double noiseFactor;
    /** Zero leaves each sensor its own level. */
    private final double rotationNoise;

    private GraphSimulator(long seed, double noiseFactor, double rotationNoise) {
        this.seed = seed;
        this.noiseFactor = noiseFactor;
        this.rotationNoise = rotationNoise;
    }

    /** With each scenario's usual noise. */
    public static GraphSimulator ofSeed(long seed) {
        return new GraphSimulator(seed, 1, 0);
    }

    /** Multiplies every standard deviation. */
    public GraphSimulator withNoiseFactor(double factor) {
        return new GraphSimulator(seed, Ranges.within("the noise factor", factor, 1e-9, 1e6), rotationNoise);
    }

    /** Sets the standard deviation of every measured rotation, in radians about each axis. */
    public GraphSimulator withRotationNoise(double radians) {
        return new GraphSimulator(seed, noiseFactor, Ranges.within("the rotation noise", radians, 1e-12, Math.PI));
    }

    /**
     * Two moving bodies, {@code a0, a1, …} and {@code b0, b1, …}, whose clocks disagree by the time of {@code c0}:
     * {@code t_a = t_b + 0.25 s}. Each has odometry, and a sights b and hears its time signal.
     *
     * @param variables at least 5; an even count is rounded down to an odd one
     */
    public SimulatedGraph twoClocks(int variables) {
        Ranges.within("the number of variables", variables, 5, Integer.MAX_VALUE);
        return new TwoClocks(this, new Random(seed)).simulate((variables - 1) / 2);
    }

    /** A spiral up a sphere, each frame tied to the one a ring below it. The first frame, {@code x0}, is fixed. */
    public SimulatedGraph sphere(int variables) {
        return follow(new Course.Sphere(variables), variables);
    }

    /** A long path that closes a short loop every 200 frames. The first frame, {@code x0}, is fixed. */
    public SimulatedGraph corridor(int variables) {
        return follow(new Course.Corridor(), variables);
    }

    FrameNoise noise(double position, double velocity, double rotation, double time) {
        return new FrameNoise(
                noiseFactor * position,
                noiseFactor * velocity,
                rotationNoise > 0 ? rotationNoise : noiseFactor * rotation,
                noiseFactor * time);
    }

    private SimulatedGraph follow(Course course, int variables) {
        Ranges.within("the number of variables", variables, 2, Integer.MAX_VALUE);
        Random random = new Random(seed);
        FrameNoise odometry = course.odometry(this), closure = course.closure(this);
        FactorGraph graph = new FactorGraph();
        SGal3 chained = course.frame(0);
        Values truth = new Values().insert(FRAME.at(0), chained).fix(FRAME.at(0)), guess = truth.copy();
        for (int step = 1; step < variables; step++) {
            Key<SGal3> last = FRAME.at(step - 1), key = FRAME.at(step);
            SGal3 frame = course.frame(step);
            SGal3 moved = odometry.disturb(truth.get(last).between(frame), random);
            chained = chained.compose(moved);
            truth.insert(key, frame);
            guess.insert(key, chained);
            graph.add(Between.of(moved), odometry.model(), last, key);
            int earlier = course.revisited(step);
            if (earlier >= 0) {
                SGal3 seen = closure.disturb(truth.get(FRAME.at(earlier)).between(frame), random);
                graph.add(Between.of(seen), closure.model(), FRAME.at(earlier), key);
            }
        }
        return new SimulatedGraph(graph, guess, truth);
    }
}
