package org.sgal.simulation;

import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A path with loop closures, and the sensors that measure it. */
interface Course {
    double STEP_SECONDS = 0.1;

    Vector3 position(double step);

    /** The earlier step to which this one closes a loop, or a negative number. */
    int revisited(int step);

    FrameNoise odometry(GraphSimulator simulator);

    FrameNoise closure(GraphSimulator simulator);

    /** The body's x axis points along its velocity, and its y axis is level. */
    default SGal3 frame(int step) {
        double h = 1e-3;
        Vector3 v = position(step + h).minus(position(step - h)).times(1 / (2 * h * STEP_SECONDS));
        SO3 attitude = SO3.ofRollPitchYaw(0, -Math.atan2(v.z(), Math.hypot(v.x(), v.y())), Math.atan2(v.y(), v.x()));
        return SGal3.of(attitude, v, position(step), step * STEP_SECONDS);
    }

    /** As many rings as there are frames on a ring. */
    record Sphere(int variables) implements Course {
        private static final double EQUATOR_SPEED = 5;
        private static final double LAST_LATITUDE = Math.toRadians(70);

        @Override
        public Vector3 position(double step) {
            double longitude = 2 * Math.PI * step / ring(), latitude = LAST_LATITUDE * (2 * step / variables - 1);
            double across = Math.cos(latitude);
            return Vector3.of(across * Math.cos(longitude), across * Math.sin(longitude), Math.sin(latitude))
                    .times(EQUATOR_SPEED * ring() * STEP_SECONDS / (2 * Math.PI));
        }

        @Override
        public int revisited(int step) {
            return step - ring();
        }

        @Override
        public FrameNoise odometry(GraphSimulator simulator) {
            return simulator.noise(0.01, 0.002, 0.001, 0.001);
        }

        @Override
        public FrameNoise closure(GraphSimulator simulator) {
            return simulator.noise(0.05, 0.02, 0.005, 0.002);
        }

        private int ring() {
            return Math.max(2, (int) Math.round(Math.sqrt(variables)));
        }
    }

    /** A prolate trochoid along x, which crosses its own track once a lap. */
    record Corridor() implements Course {
        private static final int LAP = 200;
        /** Steps from a crossing to the tip of its loop. */
        private static final int HALF_LOOP = 60;

        private static final int CLOSURES_EACH_SIDE = 2;
        private static final double RADIUS = 10;
        private static final double HALF_LOOP_ANGLE = 2 * Math.PI * HALF_LOOP / LAP;
        private static final double ADVANCE = RADIUS * Math.sin(HALF_LOOP_ANGLE) / HALF_LOOP_ANGLE;

        @Override
        public Vector3 position(double step) {
            double angle = 2 * Math.PI * step / LAP;
            return Vector3.of(
                    ADVANCE * angle + RADIUS * Math.sin(angle), RADIUS * Math.cos(angle), 0.5 * Math.sin(0.37 * angle));
        }

        @Override
        public int revisited(int step) {
            int pastCrossing = step % LAP - (LAP / 2 + HALF_LOOP);
            return Math.abs(pastCrossing) <= CLOSURES_EACH_SIDE ? step - 2 * HALF_LOOP : -1;
        }

        @Override
        public FrameNoise odometry(GraphSimulator simulator) {
            return simulator.noise(0.01, 0.001, 0.0002, 0.0001);
        }

        @Override
        public FrameNoise closure(GraphSimulator simulator) {
            return simulator.noise(0.02, 0.002, 0.0005, 0.0002);
        }
    }
}
