package org.sgal.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CustomLossTest {
    @Test
    void everyBuiltInLossPassesTheCheckAtAnyScale() {
        for (Loss.Kind kind : Loss.Kind.values()) {
            for (double scale = 1e-3; scale < 1e3; scale *= 1.37) {
                Loss builtIn = Loss.of(kind, scale), own = Loss.of("own", builtIn::cost, builtIn::weight);
                assertEquals(builtIn.cost(7), own.cost(7));
                assertEquals(builtIn.weight(7), own.weight(7));
            }
        }
    }

    @Test
    void aTruncatedQuadraticIsRobustAndOfNoKind() {
        Loss truncated = Loss.of("truncated", s -> Math.min(s, 9), s -> s < 9 ? 1 : 0);
        assertTrue(truncated.isRobust());
        assertFalse(truncated.isBuiltIn());
        assertNotEquals(Loss.NONE, truncated);
        assertThrows(IllegalStateException.class, truncated::kind);
    }

    @Test
    void inconsistentFunctionsAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> Loss.of("half", s -> Math.log1p(s) / 2, s -> 1 / (1 + s)));
        assertThrows(IllegalArgumentException.class, () -> Loss.of("offset", s -> s + 1, _ -> 1));
        assertThrows(IllegalArgumentException.class, () -> Loss.of("pole", Math::sqrt, s -> 0.5 / Math.sqrt(s)));
        assertThrows(IllegalArgumentException.class, () -> Loss.of("falling", s -> -s, _ -> -1));
    }
}
