package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class LateCameraTest {
    @Test
    void theOffsetIsFoundWhileDriving() {
        assertEquals(LateCamera.TRUE_OFFSET, new LateCamera().drive(), 0.002);
    }
}
