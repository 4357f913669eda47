package org.sgal.solvers.internal.initialize;

import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.Key;
import org.sgal.graph.RangeMeasurement;
import org.sgal.solvers.internal.problem.Problem;

/** Ranges from a straight or flat path do not tell on which side of it a point lies, and no covariance shows that. */
public final class MirrorImages {
    private MirrorImages() {}

    /** The points that fit about as well on the other side. */
    public static List<Key<?>> find(Problem problem, double[] state) {
        if (IntStream.range(0, problem.factorCount())
                .noneMatch(f -> problem.rigid(f) == 0 && problem.factor(f).residual() instanceof RangeMeasurement)) {
            return List.of();
        }
        Sightings sightings = new Sightings(problem, new Links(problem));
        return sightings.points().stream()
                .filter(point -> sightings.hasMirrorImage(point, state))
                .<Key<?>>map(problem.variables()::key)
                .toList();
    }
}
