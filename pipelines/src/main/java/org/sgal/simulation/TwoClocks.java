package org.sgal.simulation;

import java.util.Random;
import org.sgal.factors.Between;
import org.sgal.factors.Prior;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.TimeOffsetTransform;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** One run of {@link GraphSimulator#twoClocks}. Both bodies fly circles, so their rates are constant. */
final class TwoClocks {
    private static final double OFFSET = 0.25;
    private static final int STEPS_PER_SIGHTING = 2;
    private static final int STEPS_PER_SIGNAL = 5;
    private static final Key<SGal3> CLOCK = Symbol.of('c', SGal3.GROUP).at(0);
    private static final Body A = new Body(Symbol.of('a', SGal3.GROUP), Vector3.ZERO, 2, 0.9);
    private static final Body B = new Body(Symbol.of('b', SGal3.GROUP), Vector3.of(1, 3, 1), 3, -1.1);

    private final GraphSimulator simulator;
    private final Random random;
    private final FactorGraph graph = new FactorGraph();
    private final Values guess = new Values();
    private final Values truth = new Values();

    private record Body(Symbol<SGal3> name, Vector3 start, double speed, double turnRate) {
        SGal3Tangent rates() {
            return SGal3Tangent.of(Vector3.ZERO, Vector3.of(0, speed * turnRate, 0), Vector3.of(0, 0, turnRate), 1);
        }

        SGal3 at(double time) {
            return SGal3.ofIsochronous(SO3.IDENTITY, Vector3.of(speed, 0, 0), start)
                    .plus(rates().times(time));
        }
    }

    TwoClocks(GraphSimulator simulator, Random random) {
        this.simulator = simulator;
        this.random = random;
    }

    SimulatedGraph simulate(int frames) {
        fly(A, frames, simulator.noise(0.001, 0.001, 0.001, 1e-5));
        // Body b knows its own clock, but hardly where it starts.
        fly(B, frames, simulator.noise(0.5, 0.2, 0.1, 1e-5));
        truth.insert(CLOCK, SGal3.ofTime(OFFSET), Components.TIME);
        guess.insert(CLOCK, SGal3.IDENTITY, Components.TIME);
        FrameNoise sighting = simulator.noise(0.02, 0.02, 0.005, 0.005);
        Noise signal = Noise.ofSigmas(sighting.timeSigma());
        for (int step = 0; step < frames; step++) {
            double time = step * Course.STEP_SECONDS;
            Key<SGal3> a = A.name.at(step), b = B.name.at(step);
            if (step % STEPS_PER_SIGHTING == 0) {
                SGal3 seen = sighting.disturb(A.at(time).between(B.at(time + OFFSET)), random);
                graph.add(TimeOffsetTransform.of(seen, B.rates().nu(), B.rates().phi()), sighting.model(), a, b, CLOCK);
            }
            if (step % STEPS_PER_SIGNAL == 0) {
                double heard = OFFSET + sighting.timeSigma() * random.nextGaussian();
                graph.add(TimeOffset.withClock(heard), signal, a, b, CLOCK);
            }
        }
        return new SimulatedGraph(graph, guess, truth);
    }

    private void fly(Body body, int frames, FrameNoise start) {
        FrameNoise odometry = simulator.noise(0.005, 0.01, 0.002, 1e-5);
        SGal3 chained = start.disturb(body.at(0), random);
        graph.add(Prior.of(chained), start.model(), body.name.at(0));
        for (int step = 0; step < frames; step++) {
            Key<SGal3> key = body.name.at(step);
            truth.insert(key, body.at(step * Course.STEP_SECONDS));
            if (step > 0) {
                Key<SGal3> last = body.name.at(step - 1);
                SGal3 moved = odometry.disturb(truth.get(last).between(truth.get(key)), random);
                graph.add(Between.of(moved), odometry.model(), last, key);
                chained = chained.compose(moved);
            }
            guess.insert(key, chained);
        }
    }
}
