package org.sgal.io.internal.g2o;

import java.util.List;
import org.sgal.graph.Key;

/** An edge's line. It becomes a factor at the end of the file, since later lines can settle what it means. */
final class Edge {
    final Tag tag;
    final long line;

    /** The measurement, in the tag's layout. */
    final double[] numbers;

    final InformationReader.Matrix matrix;

    List<Key<?>> keys = List.of();

    /** The id after the vertices: that of the first offset, the switch, the plane or a LANDMARK's point. */
    long reference;

    long secondOffset;

    /** The share of the information that a max-mixture's null hypothesis has. */
    double nullWeight;

    Edge(Tag tag, long line, double[] numbers, InformationReader.Matrix matrix) {
        this.tag = tag;
        this.line = line;
        this.numbers = numbers;
        this.matrix = matrix;
    }
}
