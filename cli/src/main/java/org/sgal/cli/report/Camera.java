package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.factors.StampedProjection;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** A camera that took a picture: the frame that carries it, and its mounting unless it is that frame itself. */
record Camera(Key<?> frame, @Nullable Key<?> mounting, CameraModel model) {
    /** The corners of the picture at a depth of 1, in the order of a line around it. */
    private static final double[][] CORNERS = {{-0.6, -0.45}, {0.6, -0.45}, {0.6, 0.45}, {-0.6, 0.45}};

    /** In the order of their first sightings. A stamped picture counts as taken at the frame before it. */
    static List<Camera> allIn(FactorGraph graph) {
        Set<Camera> cameras = new LinkedHashSet<>();
        for (Factor factor : graph.factors()) {
            List<Key<?>> keys = factor.keys();
            if (factor.residual() instanceof Projection sighting) {
                cameras.add(new Camera(keys.get(0), sighting.mounted() ? keys.get(1) : null, sighting.model()));
            } else if (factor.residual() instanceof StampedProjection sighting) {
                cameras.add(new Camera(keys.get(0), keys.get(2), sighting.model()));
            }
        }
        return List.copyOf(cameras);
    }

    /** One line along all edges of a pyramid whose tip is the camera and whose base faces where it looks. */
    List<Vector3> frustum(Values values, double depth) {
        SGal3 pose = ((SGal3) values.get(frame)).pose();
        pose = mounting == null ? pose : pose.compose(((SGal3) values.get(mounting)).pose());
        List<Vector3> line = new ArrayList<>();
        for (int k = 0; k < CORNERS.length; k++) {
            line.add(pose.position());
            for (double[] corner : List.of(CORNERS[k], CORNERS[(k + 1) % CORNERS.length])) {
                Vector3 ray = Vector3.of(corner[0], corner[1], model == CameraModel.BAL ? -1 : 1);
                line.add(pose.position().plus(pose.rotation().act(ray.times(depth))));
            }
        }
        return line;
    }
}
