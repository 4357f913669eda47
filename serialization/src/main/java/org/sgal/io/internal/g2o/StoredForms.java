package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.factors.Bearing;
import org.sgal.factors.BearingRange;
import org.sgal.factors.Between;
import org.sgal.factors.Direction;
import org.sgal.factors.Landmark;
import org.sgal.factors.PosePrior;
import org.sgal.factors.Position;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;

/** Chooses the tag under which each variable and factor is written, one of stock g2o wherever there is one. */
public final class StoredForms {
    private static final Tag[] G2O_VERTICES = {
        Tag.VERTEX_SGAL3, Tag.VERTEX_SE3, Tag.VERTEX_SE2, Tag.VERTEX_TRACKXYZ, Tag.VERTEX_XY
    };
    private static final Tag[] TORO_VERTICES = {Tag.TORO_VERTEX3, Tag.TORO_VERTEX2};

    record StoredEdge(Tag tag, SGal3 measurement, SGal3 sensor, Noise noise) {
        StoredEdge(Tag tag, SGal3 measurement, Noise noise) {
            this(tag, measurement, SGal3.IDENTITY, noise);
        }
    }

    private final Values values;
    private final boolean toro;
    private final @Nullable Tag[] vertexTags;

    public StoredForms(Values values, boolean toro) {
        this.values = values;
        this.toro = toro;
        vertexTags = new Tag[values.size()];
        for (int i = 0; i < vertexTags.length; i++) {
            Key<?> key = values.keys().get(i);
            if (values.get(key) instanceof SGal3 frame)
                vertexTags[i] = chooseVertex(frame, values.components(key), values.role(key));
        }
    }

    /** The number of variables that get a line. */
    public int countVertices() {
        int count = 0;
        for (Tag tag : vertexTags) {
            if (tag != null) count++;
        }
        return count;
    }

    /** The number of factors that get a line. */
    public int countEdges(FactorGraph graph) {
        int count = 0;
        for (Factor factor : graph.factors()) {
            if (edge(factor) != null) count++;
        }
        return count;
    }

    /** Null if the format cannot hold the variable. */
    @Nullable
    Tag vertex(Key<?> key) {
        return values.contains(key) ? vertexTags[values.indexOf(key)] : null;
    }

    /** Null if the format cannot hold the factor. */
    @Nullable
    StoredEdge edge(Factor factor) {
        Tag first = vertex(factor.keys().get(0));
        if (first == null) return null;
        StoredEdge edge = toro ? toroEdge(factor) : g2oEdge(factor, first);
        if (edge == null || !edge.tag.format.holds(edge.measurement)) return null;
        if (!edge.tag.offsetTag().format.holds(edge.sensor)) return null;
        for (int end = 0; end < factor.keys().size(); end++) {
            Tag vertex = vertex(factor.keys().get(end));
            if (vertex == null || !Vertex.serves(vertex.format.components(), edge.tag.needs(end))) return null;
        }
        return edge;
    }

    /** The smallest kind of vertex that has the free components and can hold the value. */
    private @Nullable Tag chooseVertex(SGal3 frame, Components free, Role role) {
        Tag[] tags = toro ? TORO_VERTICES : G2O_VERTICES;
        if (free.count() == 0) {
            // Only the role tells the kind of a constant. The largest vertex serves every edge between poses.
            boolean point = !toro && role == Role.LANDMARK && ValueFormat.XYZ.holds(frame);
            return point ? Tag.VERTEX_TRACKXYZ : tags[0];
        }
        for (int k = tags.length - 1; k >= 0; k--) {
            if (Vertex.serves(tags[k].format.components(), free) && tags[k].format.holds(frame)) return tags[k];
        }
        return toro && Vertex.isPoint(free) ? null : tags[0];
    }

    private static @Nullable StoredEdge toroEdge(Factor factor) {
        if (!(factor.residual() instanceof RelativePose pose)) return null;
        Tag tag = pose.dimension() == 3 ? Tag.TORO_EDGE2 : Tag.TORO_EDGE3;
        return new StoredEdge(tag, pose.measurement(), factor.noise());
    }

    private static @Nullable StoredEdge g2oEdge(Factor factor, Tag firstVertex) {
        Residual residual = factor.residual();
        Noise noise = factor.noise();
        if (residual instanceof Between between) return new StoredEdge(Tag.EDGE_SGAL3, between.measurement(), noise);
        if (residual instanceof RelativePose pose) {
            return new StoredEdge(pose.dimension() == 3 ? Tag.EDGE_SE2 : Tag.EDGE_SE3, pose.measurement(), noise);
        }
        if (residual instanceof Bearing bearing && bearing.planar() && isIdentity(bearing.sensor())) {
            return new StoredEdge(Tag.EDGE_BEARING_SE2_XY, SGal3.ofPosition(bearing.direction()), noise);
        }
        if (residual instanceof BearingRange both) return bearingRange(both, noise);
        if (residual instanceof Direction) return new StoredEdge(Tag.HDL_PRIORVEC, SGal3.IDENTITY, noise);
        if (residual instanceof PosePrior prior) return posePrior(prior, noise);
        if (residual instanceof Position position) return position(position, noise, firstVertex);
        return residual instanceof Landmark landmark ? landmark(landmark, noise, firstVertex) : null;
    }

    private static @Nullable StoredEdge bearingRange(BearingRange both, Noise noise) {
        boolean fits = both.planar()
                && both.range() > 0
                && isIdentity(both.sensor())
                && noise.isDefinite()
                && noise.information(0, 1) == 0;
        return fits ? new StoredEdge(Tag.GTSAM_BR, both.measurement(), noise) : null;
    }

    private static @Nullable StoredEdge posePrior(PosePrior prior, Noise noise) {
        SGal3 sensor = prior.sensor();
        if (prior.dimension() == 6) return new StoredEdge(Tag.EDGE_SE3_PRIOR, prior.pose(), sensor, noise);
        if (isIdentity(sensor)) return new StoredEdge(Tag.EDGE_PRIOR_SE2, prior.pose(), noise);
        if (!ValueFormat.XY_HEADING.holds(sensor)) return null;
        // g2o's planar prior takes no offset, so it becomes the same prior on the body.
        Noise onBody = NoiseTransforms.fromSensorToBody(noise, sensor, Components.PLANAR);
        return new StoredEdge(Tag.EDGE_PRIOR_SE2, prior.measurement(), onBody);
    }

    private static StoredEdge position(Position position, Noise noise, Tag vertex) {
        SGal3 z = position.measurement();
        if (vertex == Tag.VERTEX_SE2 && position.dimension() == 2)
            return new StoredEdge(Tag.EDGE_PRIOR_SE2_XY, z, noise);
        if (vertex == Tag.VERTEX_XY && position.dimension() == 2) return new StoredEdge(Tag.EDGE_PRIOR_XY, z, noise);
        Tag tag = vertex == Tag.VERTEX_TRACKXYZ ? Tag.EDGE_POINTXYZ_PRIOR : Tag.EDGE_SE3_XYZ_PRIOR;
        return new StoredEdge(tag, z, position.dimension() == 2 ? NoiseTransforms.withFreeHeight(noise) : noise);
    }

    private static @Nullable StoredEdge landmark(Landmark landmark, Noise noise, Tag observer) {
        SGal3 seen = SGal3.ofPosition(landmark.position());
        boolean planar = landmark.dimension() == 2;
        boolean atOrigin = isIdentity(landmark.sensor());
        if (Vertex.isPoint(observer.format.components())) {
            return atOrigin ? new StoredEdge(planar ? Tag.EDGE_POINTXY : Tag.EDGE_POINTXYZ, seen, noise) : null;
        }
        if (!planar) return new StoredEdge(Tag.EDGE_SE3_TRACKXYZ, seen, landmark.sensor(), noise);
        if (atOrigin) return new StoredEdge(Tag.EDGE_SE2_XY, seen, noise);
        if (!ValueFormat.XY_HEADING.holds(landmark.sensor())) return null;
        // g2o ignores the offset of EDGE_SE2_POINTXY_OFFSET, so the observation is written in the body's axes.
        return new StoredEdge(
                Tag.EDGE_SE2_XY,
                landmark.measurement(),
                NoiseTransforms.ofPlanarPointInBody(noise, landmark.sensor().rotation()));
    }

    private static boolean isIdentity(SGal3 pose) {
        return Vertices.sameNumbers(pose, SGal3.IDENTITY);
    }
}
