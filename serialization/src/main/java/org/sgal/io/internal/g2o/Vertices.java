package org.sgal.io.internal.g2o;

import gnu.trove.map.hash.TLongObjectHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.InputException;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.SGal3;

/** Collects a file's vertices, checks that edges use them as what they are, and fills in the missing ones. */
final class Vertices {
    private static final String SEPARATE_IDS = "give each pose and each point an id of its own, and check the tags";

    private final String file;
    private final Warnings warnings;
    private final TLongObjectHashMap<Vertex> byId = new TLongObjectHashMap<>();
    private final List<Vertex> all = new ArrayList<>();

    Vertices(String file, Warnings warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    int size() {
        return all.size();
    }

    void define(long id, Tag tag, SGal3 value, Row row) throws InputException {
        Vertex vertex = get(id);
        if (vertex.value == null) {
            vertex.value = value;
            vertex.definition = tag;
            vertex.definitionLine = row.line();
        } else if (sameNumbers(vertex.value, value) && vertex.components().equals(tag.layout.components())) {
            warnings.tally("a vertex is defined again with the same value", "line " + row.line());
        } else {
            throw row.error(
                    "vertex " + Long.toUnsignedString(id) + " is defined on line " + vertex.definitionLine
                            + " and again, differently, on line " + row.line(),
                    "remove one of them, or give it another id");
        }
    }

    /** Notes that an edge takes the vertex for this kind. */
    Key<SGal3> use(long id, Components kind, Row row) throws InputException {
        Vertex vertex = get(id);
        if (vertex.useLine == 0 || !Vertex.serves(vertex.use, kind)) {
            if (vertex.useLine > 0 && !Vertex.serves(kind, vertex.use)) {
                throw row.error(
                        "vertex " + Long.toUnsignedString(id) + " is used as " + describe(kind) + " here and as "
                                + describe(vertex.use) + " on line " + vertex.useLine,
                        SEPARATE_IDS);
            }
            vertex.use = kind;
            vertex.useLine = row.line();
        }
        return vertex.key;
    }

    void fix(long id, Row row) {
        get(id).fixLine = row.line();
    }

    /** The graph with its variables in the order of their ids, so that the order of the lines does not matter. */
    GraphContent finish(FactorGraph graph) throws InputException {
        Collections.sort(all);
        int missing = 0;
        long firstMissing = 0;
        for (Vertex vertex : all) {
            check(vertex);
            if (vertex.value == null && missing++ == 0) firstMissing = vertex.key.id();
        }
        if (missing > 0) new SpanningTree(all, graph).fillIn();
        if (missing > 0 && missing < all.size()) {
            warnings.add(missing + " of " + all.size() + " vertices have no line of their own, first vertex "
                    + Long.toUnsignedString(firstMissing) + "; their values come from a spanning tree");
        }
        Values values = new Values();
        for (Vertex vertex : all) {
            values.insert(vertex.key, Objects.requireNonNull(vertex.value), vertex.components());
            if (vertex.fixLine > 0) values.fix(vertex.key);
        }
        return new GraphContent(graph, values, missing);
    }

    /** Unlike {@code equals}, this takes −0 for 0. */
    static boolean sameNumbers(SGal3 first, SGal3 second) {
        double[] a = first.toArray(), b = second.toArray();
        for (int k = 0; k < a.length; k++) {
            if (a[k] != b[k]) return false;
        }
        return true;
    }

    private Vertex get(long id) {
        // Most files number their vertices in order. Those are found by subtraction and stay out of the map.
        long guess = all.isEmpty() ? 0 : id - all.get(0).key.id();
        if (guess >= 0 && guess < all.size() && all.get((int) guess).key.id() == id) return all.get((int) guess);
        Vertex vertex = byId.get(id);
        if (vertex == null) {
            vertex = new Vertex(id);
            if (guess != all.size()) byId.put(id, vertex);
            all.add(vertex);
        }
        return vertex;
    }

    private void check(Vertex vertex) throws InputException {
        if (vertex.definition == null && vertex.useLine == 0) {
            throw InputException.atLine(
                    file,
                    vertex.fixLine,
                    "FIX names vertex " + Long.toUnsignedString(vertex.key.id()) + ", which no other line has",
                    "correct the id");
        }
        if (vertex.useLine > 0 && !Vertex.serves(vertex.components(), vertex.use)) {
            throw InputException.atLine(
                    file,
                    vertex.useLine,
                    "the edge needs " + describe(vertex.use) + ", but line " + vertex.definitionLine
                            + " defines vertex " + Long.toUnsignedString(vertex.key.id()) + " as "
                            + describe(vertex.components()),
                    SEPARATE_IDS);
        }
    }

    private static String describe(Components kind) {
        if (Vertex.isPoint(kind)) return kind.equals(Components.POINT) ? "a 3D point" : "a 2D point";
        if (kind.equals(Components.ALL)) return "an SGal(3) frame";
        return kind.equals(Components.POSE) ? "a 3D pose" : "a 2D pose";
    }
}
