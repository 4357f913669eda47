package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;
import org.sgal.testing.SharedData;

class RecordedRigTest {
    @Test
    void aRobotThatHardlyTurnsGetsNoFalseCause() {
        JsonObject line = sgal("calibrate", "--json", SharedData.path("data/navigation/turtlebot.db3"))
                .exits(0)
                .json();
        assertEquals(0, line.getAsJsonArray("causes").size(), line.toString());
    }
}
