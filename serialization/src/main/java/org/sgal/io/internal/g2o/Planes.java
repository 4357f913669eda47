package org.sgal.io.internal.g2o;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.Vector3;

/** A file's planes, such as hdl_graph_slam's floor. They are constants of their edges, and never variables. */
final class Planes {
    /** The points p with {@code normal · p + offset = 0}. */
    record Plane(Vector3 normal, double offset) {
        static Plane of(double[] coefficients) {
            Vector3 normal = Vector3.fromArray(coefficients, 0);
            return new Plane(normal.times(1 / normal.norm()), coefficients[3] / normal.norm());
        }
    }

    private final Map<Long, Plane> byId = new HashMap<>();

    Set<Long> ids() {
        return byId.keySet();
    }

    void define(long id, Plane plane, Row row) throws InputException {
        Plane earlier = byId.putIfAbsent(id, plane);
        if (earlier != null && !earlier.equals(plane)) {
            throw row.error(
                    "plane " + Long.toUnsignedString(id) + " is defined again, differently",
                    "remove one of them, or give it another id");
        }
    }

    @Nullable
    Plane get(long id) {
        return byId.get(id);
    }
}
