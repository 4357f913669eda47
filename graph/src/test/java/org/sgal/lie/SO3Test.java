package org.sgal.lie;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SO3Test {
    private final Random random = new Random(1);

    @Test
    void anglesComeBackForEitherSignOfTheQuaternion() {
        for (int trial = 0; trial < 1000; trial++) {
            double[] angles = {
                random.nextDouble(-3.14, 3.14), random.nextDouble(-1.5, 1.5), random.nextDouble(-3.14, 3.14)
            };
            double[] q = SO3.ofRollPitchYaw(angles[0], angles[1], angles[2]).quaternion();
            double sign = random.nextBoolean() ? 1 : -1;
            SO3 rotation = SO3.ofQuaternion(sign * q[0], sign * q[1], sign * q[2], sign * q[3]);
            assertArrayEquals(angles, new double[] {rotation.roll(), rotation.pitch(), rotation.yaw()}, 1e-13);
        }
    }

    @Test
    void anglesNearGimbalLockGiveTheSameRotation() {
        for (double margin : new double[] {0, 1e-16, 1e-15, 1e-12, 1e-8, 1e-4}) {
            for (int sign = -1; sign <= 1; sign += 2) {
                SO3 rotation = SO3.ofRollPitchYaw(
                        random.nextDouble(-3, 3), sign * (Math.PI / 2 - margin), random.nextDouble(-3, 3));
                Vector3 angles = rotation.rollPitchYaw();
                assertEquals(
                        0,
                        SO3.ofRollPitchYaw(angles.x(), angles.y(), angles.z())
                                .between(rotation)
                                .angle(),
                        1e-14);
                if (margin == 0) assertEquals(0, angles.x());
            }
        }
    }
}
