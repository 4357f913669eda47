package org.sgal.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

class GraphSimulatorTest {
    private static final GraphSimulator SIMULATOR = GraphSimulator.ofSeed(1);

    @Test
    void theStatedNoiseIsTheDrawnNoise() {
        for (SimulatedGraph simulated : List.of(
                SIMULATOR.twoClocks(401),
                SIMULATOR.sphere(400),
                SIMULATOR.withNoiseFactor(5).corridor(400),
                SIMULATOR.withRotationNoise(0.2).sphere(400))) {
            int rows = simulated.graph().factors().stream()
                    .mapToInt(factor -> factor.residual().dimension())
                    .sum();
            assertEquals(rows, simulated.graph().chi2(simulated.truth()), 4 * Math.sqrt(2.0 * rows));
            assertEquals(simulated.truth().keys(), simulated.guess().keys());
        }
    }

    @Test
    void loopsCloseWhereTheCoursesSay() {
        assertEquals(399 + 380, SIMULATOR.sphere(400).graph().size());
        assertEquals(399 + 10, SIMULATOR.corridor(400).graph().size());
    }

    @Test
    void theSeedDecides() {
        assertEquals(SIMULATOR.sphere(9).guess(), SIMULATOR.sphere(9).guess());
        assertNotEquals(
                SIMULATOR.sphere(9).guess(), GraphSimulator.ofSeed(2).sphere(9).guess());
    }

    @Test
    void impossibleSettingsAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> SIMULATOR.sphere(1));
        assertThrows(IllegalArgumentException.class, () -> SIMULATOR.withNoiseFactor(Double.NaN));
    }
}
