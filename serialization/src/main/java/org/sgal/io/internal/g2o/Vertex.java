package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Key;
import org.sgal.lie.SGal3;

/** What the lines so far have said of one id. They may come in any order. */
final class Vertex implements Comparable<Vertex> {
    final Key<SGal3> key;

    /** Null until a line defines the vertex or the spanning tree reaches it. */
    @Nullable
    SGal3 value;

    /** The tag that defined it. */
    @Nullable
    Tag definition;

    long definitionLine;

    /** The most demanding kind that an edge takes it for. */
    Components use = Components.NONE;

    long useLine;

    /** The line of a prior on its position in space that takes it for a pose or a point alike, or 0. */
    long positionLine;

    /** The line of a FIX, or 0. */
    long fixLine;

    Vertex(long id) {
        key = Key.of(id, SGal3.GROUP);
    }

    Components components() {
        return definition == null ? use : definition.format.components();
    }

    /** Whether a vertex of one kind can stand where an edge needs another. A point and a pose never can. */
    static boolean serves(Components kind, Components needed) {
        return isPoint(kind) == isPoint(needed) && (needed.mask() & ~kind.mask()) == 0;
    }

    static boolean isPoint(Components kind) {
        return !kind.contains(SGal3.PHI + 2);
    }

    @Override
    public int compareTo(Vertex other) {
        return Long.compareUnsigned(key.id(), other.key.id());
    }
}
