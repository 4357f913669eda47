package org.sgal.io.internal.g2o;

import gnu.trove.map.hash.TLongObjectHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.SGal3;

/** Collects a file's vertices, checks that edges use them as what they are, and fills in the missing ones. */
final class Vertices {
    private static final String SEPARATE_IDS = "give each pose and each point an id of its own, and check the tags";
    private static final int LETTER_SHIFT = 56;
    private static final long LETTER_L = (long) 'l' << LETTER_SHIFT;

    private final String file;
    private final Warnings warnings;
    private final TLongObjectHashMap<Vertex> byId = new TLongObjectHashMap<>();
    private final Set<Long> lettered = new HashSet<>();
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
        } else if (sameNumbers(vertex.value, value) && vertex.components().equals(tag.format.components())) {
            warnings.tally(
                    FileCode.DUPLICATE_VERTEX, "line " + row.line(), "a vertex is defined again with the same value");
        } else if (Vertex.isPoint(tag.format.components()) && isPose(id) && canBeLettered(id)) {
            define(letter(id, row.line()), tag, value, row);
        } else {
            throw row.error(
                    "vertex " + Long.toUnsignedString(id) + " is defined on line " + vertex.definitionLine
                            + " and again, differently, on line " + row.line(),
                    "remove one of them, or give it another id");
        }
    }

    /** Notes that an edge takes the vertex for this kind. */
    Key<SGal3> use(long id, Components kind, long line) throws InputException {
        Vertex vertex = get(!lettered.isEmpty() && Vertex.isPoint(kind) && lettered.contains(id) ? LETTER_L | id : id);
        if (vertex.useLine == 0 || !Vertex.serves(vertex.use, kind)) {
            if (vertex.useLine > 0 && !Vertex.serves(kind, vertex.use)) {
                throw InputException.atLine(
                        file,
                        line,
                        "vertex " + Long.toUnsignedString(id) + " is used as " + describe(kind) + " here and as "
                                + describe(vertex.use) + " on line " + vertex.useLine,
                        SEPARATE_IDS);
            }
            vertex.use = kind;
            vertex.useLine = line;
        }
        return vertex.key;
    }

    /** Notes a prior that g2o puts on a 3D point, and RTAB-Map on a 3D pose. */
    Key<SGal3> usePosition(long id, long line) {
        Vertex vertex = get(id);
        vertex.positionLine = line;
        return vertex.key;
    }

    /** Notes a point that is numbered apart from the poses. Call it when all poses are known. */
    Key<SGal3> useLandmark(long id, Components kind, long line) throws InputException {
        return use(isPose(id) && canBeLettered(id) ? letter(id, line) : id, kind, line);
    }

    /** The value on the vertex's own line, or else the identity. */
    SGal3 storedValue(long id) {
        return Objects.requireNonNullElse(get(id).value, SGal3.IDENTITY);
    }

    void fix(long id, Row row) {
        get(id).fixLine = row.line();
    }

    boolean isFixed(long id) {
        return get(id).fixLine > 0;
    }

    private boolean isPose(long id) {
        return !Vertex.isPoint(get(id).components());
    }

    private static boolean canBeLettered(long id) {
        return id >>> LETTER_SHIFT == 0;
    }

    /** GTSAM writes a key's number without its letter, and gives points the letter l when it reads them. */
    private long letter(long id, long line) {
        if (lettered.add(id)) {
            warnings.tally(
                    FileCode.LANDMARK_RENAMED,
                    "line " + line,
                    "a point has the id of a pose, and got the letter l before it, as in GTSAM");
        }
        return LETTER_L | id;
    }

    /** The graph with its variables in the order of their ids, so that the order of the lines does not matter. */
    GraphContent finish(FactorGraph graph, Set<Long> noVariables, Switches switches) throws InputException {
        // A FIX may name a plane, or a vertex whose line was skipped.
        if (!noVariables.isEmpty()) all.removeIf(v -> isUnknown(v) && noVariables.contains(v.key.id()));
        Collections.sort(all);
        int missing = 0;
        long firstMissing = 0;
        for (Vertex vertex : all) {
            if (isUnknown(vertex) && switches.has(vertex.key.id())) {
                throw InputException.atLine(
                        file,
                        vertex.fixLine,
                        "FIX names the switch " + Long.toUnsignedString(vertex.key.id())
                                + ", but sgal turns a switch into a robust loss and cannot hold it",
                        "remove the FIX; write the edge as a plain one to keep it on, or delete it to keep it off");
            }
            check(vertex);
            if (vertex.value == null && missing++ == 0) firstMissing = vertex.key.id();
        }
        if (missing > 0) new SpanningTree(all, graph).fillIn();
        if (missing > 0 && missing < all.size()) {
            warnings.add(Finding.of(
                            FileCode.VALUES_GUESSED,
                            missing + " of " + all.size() + " vertices have no line of their own, first vertex "
                                    + Long.toUnsignedString(firstMissing) + "; their values come from a spanning tree")
                    .with("count", missing));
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

    private static boolean isUnknown(Vertex vertex) {
        return vertex.definition == null && vertex.useLine == 0 && vertex.positionLine == 0;
    }

    private void check(Vertex vertex) throws InputException {
        if (isUnknown(vertex)) {
            throw InputException.atLine(
                    file,
                    vertex.fixLine,
                    "FIX names vertex " + Long.toUnsignedString(vertex.key.id()) + ", which no other line has",
                    "correct the id");
        }
        if (vertex.positionLine > 0 && vertex.components().count() == 0) vertex.use = Components.POINT;
        if (vertex.positionLine > 0 && !vertex.components().contains(SGal3.RHO + 2)) {
            throw InputException.atLine(
                    file,
                    vertex.positionLine,
                    "the edge needs a 3D point or pose, but vertex " + Long.toUnsignedString(vertex.key.id()) + " is "
                            + describe(vertex.components()),
                    SEPARATE_IDS);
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
