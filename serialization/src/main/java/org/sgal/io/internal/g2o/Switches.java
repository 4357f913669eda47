package org.sgal.io.internal.g2o;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.sgal.graph.Loss;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;

/**
 * Vertigo's switches. An edge with chi2 s and the switch x costs {@code x²s + Λ(1 − x)²}. At the best x that is
 * {@code Λs / (Λ + s)}, the Geman-McClure loss, so a switch needs no variable. Switches have ids of their own, because
 * RTAB-Map gives its first switch the id of its last pose.
 */
final class Switches {
    private static final Loss USUAL = Loss.gemanMcClure(1);

    private final Map<Long, Loss> losses = new HashMap<>();
    private final Set<Long> used = new HashSet<>();

    /** The first line that names each switch as a vertex or gives it a prior. */
    private final Map<Long, Long> declared = new LinkedHashMap<>();

    private final Warnings warnings;

    Switches(Warnings warnings) {
        this.warnings = warnings;
    }

    int size() {
        return declared.size();
    }

    /** Its value is not kept, as it follows from its edge's error. */
    void declare(Row row) throws InputException {
        declared.putIfAbsent(row.id(1), row.line());
    }

    void readPrior(Row row) throws InputException {
        declare(row);
        if (row.number(2) != 1) throw row.cellError(2, "is not 1, the prior of a closed switch", "write 1");
        double information = row.number(3);
        if (!(information >= Float.MIN_NORMAL)) {
            throw row.cellError(3, "is no positive information", "write 1, as Vertigo does");
        }
        Loss loss = Loss.gemanMcClure(Math.sqrt(information));
        Loss earlier = losses.putIfAbsent(row.id(1), loss);
        if (earlier != null && !earlier.equals(loss)) {
            throw row.error("switch " + row.text(1) + " has another prior already", "remove one of them");
        }
    }

    Loss lossOf(Edge edge) {
        String place = "line " + edge.line;
        warnings.tally(
                FileCode.FACTOR_REPLACED,
                place,
                "an edge's switch variable was skipped; a Geman-McClure loss gives the edge the same cost");
        if (!used.add(edge.reference))
            warnings.tally(FileCode.FACTOR_REPLACED, place, "edges that share a switch now switch separately");
        Loss loss = losses.get(edge.reference);
        if (loss != null) return loss;
        warnings.tally(
                FileCode.INFORMATION_ASSUMED, place, "a switch has no EDGE_SWITCH_PRIOR, and got one of information 1");
        return USUAL;
    }

    /** Whether any line names a switch with this id. Call it, and the next, when all edges have their losses. */
    boolean has(long id) {
        return declared.containsKey(id) || used.contains(id);
    }

    void warnOfUnused() {
        declared.forEach((id, line) -> {
            if (!used.contains(id))
                warnings.tally(FileCode.UNUSED_DATA_SKIPPED, "line " + line, "a switch that no edge uses was left out");
        });
    }
}
