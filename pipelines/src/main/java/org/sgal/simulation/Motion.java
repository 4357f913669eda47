package org.sgal.simulation;

import java.util.Random;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A body's smooth path through a world whose z axis points up. */
@FunctionalInterface
public interface Motion {
    /** The pose so many seconds after the start. */
    SGal3 pose(double seconds);

    /** Turns about all axes at around 1 rad/s and moves at around 1 m/s, like a rig waved by hand. It never repeats. */
    static Motion tumbling(long seed) {
        Random random = new Random(seed);
        Waves[] waves = new Waves[6];
        for (int k = 0; k < waves.length; k++) {
            waves[k] = new Waves(random, 0.58);
        }
        return t -> SGal3.ofPose(
                SO3.ofRollPitchYaw(waves[0].at(t), waves[1].at(t), waves[2].at(t)),
                Vector3.of(waves[3].at(t), waves[4].at(t), waves[5].at(t)));
    }

    /** Drives a figure-eight, 6 m long, at an uneven pace, and turns about z alone. */
    static Motion planar(long seed) {
        Waves pace = new Waves(new Random(seed), 0.12);
        return t -> {
            double phase = 0.4 * t + pace.at(t);
            double heading = Math.atan2(Math.cos(2 * phase), Math.cos(phase));
            return SGal3.ofPlanarPose(3 * Math.sin(phase), 1.5 * Math.sin(2 * phase), heading);
        };
    }

    /** Turns about all axes, and repeats exactly after the period, in seconds. */
    static Motion periodic(long seed, double period) {
        Ranges.within("the period", period, 0.01, 1e6);
        Motion tumbling = tumbling(seed);
        return t -> {
            double phase = 2 * Math.PI * t / period;
            SGal3 first = tumbling.pose(0.3 * Math.sin(phase)), second = tumbling.pose(9 + 0.3 * Math.cos(phase));
            return first.compose(second);
        };
    }

    /** Stands at the origin. */
    static Motion still() {
        return t -> SGal3.IDENTITY;
    }
}
