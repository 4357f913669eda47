package org.sgal.io.internal.g2o;

import gnu.trove.map.hash.TLongIntHashMap;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.sgal.factors.Bearing;
import org.sgal.factors.Between;
import org.sgal.factors.Triangulation;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * Gives the vertices that have no value one, by chaining measurements. A loop closure is followed only when no edge
 * between consecutive ids is left, because odometry is the least likely to be false.
 */
final class SpanningTree {
    private static final int END = -1;
    private static final double LEAST_PARALLAX = Math.toRadians(1);

    private final List<Vertex> vertices;
    private final List<Factor> factors;
    private final TLongIntHashMap indexOfId;

    /** Each vertex's edges as a linked list of their ends: 2f is factor f's first vertex and 2f + 1 its second. */
    private final int[] firstEnd;

    private final int[] nextEnd;
    private final Queue<Integer> odometry = new ArrayDeque<>();
    private final Queue<Integer> closures = new ArrayDeque<>();

    SpanningTree(List<Vertex> vertices, FactorGraph graph) {
        this.vertices = vertices;
        factors = graph.factors();
        indexOfId = new TLongIntHashMap(vertices.size());
        for (int i = 0; i < vertices.size(); i++)
            indexOfId.put(vertices.get(i).key.id(), i);
        firstEnd = new int[vertices.size()];
        nextEnd = new int[2 * factors.size()];
        Arrays.fill(firstEnd, END);
        for (int end = nextEnd.length - 1; end >= 0; end--) {
            if (!(factors.get(end / 2).residual() instanceof RelativeMeasurement)) continue;
            int vertex = vertexAt(end);
            nextEnd[end] = firstEnd[vertex];
            firstEnd[vertex] = end;
        }
    }

    /** Grows from the known values, then from priors, then from the fixed or the lowest pose of each part left. */
    void fillIn() {
        for (int i = 0; i < vertices.size(); i++) {
            if (vertices.get(i).value != null) offerEdges(i);
        }
        grow();
        for (int f = 0; f < factors.size(); f++) {
            if (factors.get(f).residual() instanceof AbsoluteMeasurement prior) {
                startAt(vertexAt(2 * f), prior.measurement());
            }
        }
        for (int i = 0; i < vertices.size(); i++) {
            if (vertices.get(i).fixLine > 0 && isPose(i)) startAt(i, SGal3.IDENTITY);
        }
        for (int i = 0; i < vertices.size(); i++) {
            if (isPose(i)) startAt(i, SGal3.IDENTITY);
        }
        triangulate();
        for (int i = 0; i < vertices.size(); i++) startAt(i, SGal3.IDENTITY);
    }

    /** Puts each point that only bearings see where they cross, or else a metre along the first. */
    private void triangulate() {
        Map<Integer, Triangulation> rays = new TreeMap<>();
        Map<Integer, Vector3> nearby = new HashMap<>();
        for (int f = 0; f < factors.size(); f++) {
            if (!(factors.get(f).residual() instanceof Bearing bearing)) continue;
            SGal3 pose = vertices.get(vertexAt(2 * f)).value;
            int point = vertexAt(2 * f + 1);
            if (pose == null || vertices.get(point).value != null) continue;
            rays.computeIfAbsent(point, any -> new Triangulation()).add(pose, bearing.direction());
            nearby.putIfAbsent(point, pose.position().plus(pose.rotation().act(bearing.direction())));
        }
        rays.forEach((point, seen) -> startAt(
                point, SGal3.ofPosition(seen.point(LEAST_PARALLAX).orElse(nearby.getOrDefault(point, Vector3.ZERO)))));
    }

    private void startAt(int index, SGal3 value) {
        if (vertices.get(index).value != null) return;
        vertices.get(index).value = value;
        offerEdges(index);
        grow();
    }

    private void grow() {
        while (!odometry.isEmpty() || !closures.isEmpty()) {
            int end = (odometry.isEmpty() ? closures : odometry).remove();
            int reached = vertexAt(end ^ 1);
            SGal3 from = vertices.get(vertexAt(end)).value;
            if (from == null || vertices.get(reached).value != null) continue;
            RelativeMeasurement edge =
                    (RelativeMeasurement) factors.get(end / 2).residual();
            SGal3 step = end % 2 == 0 ? edge.measurement() : edge.measurement().inverse();
            SGal3 value = (edge instanceof Between ? from : from.pose()).compose(step);
            vertices.get(reached).value = isPose(reached) ? value : SGal3.ofPosition(value.position());
            offerEdges(reached);
        }
    }

    private void offerEdges(int index) {
        for (int end = firstEnd[index]; end != END; end = nextEnd[end]) {
            Vertex other = vertices.get(vertexAt(end ^ 1));
            if (!isPose(index) && isPose(vertexAt(end ^ 1))) continue; // A point does not tell from where it was seen.
            long gap = other.key.id() - vertices.get(index).key.id();
            if (other.value == null) (gap == 1 || gap == -1 ? odometry : closures).add(end);
        }
    }

    private boolean isPose(int index) {
        return !Vertex.isPoint(vertices.get(index).components());
    }

    private int vertexAt(int end) {
        return indexOfId.get(factors.get(end / 2).keys().get(end % 2).id());
    }
}
