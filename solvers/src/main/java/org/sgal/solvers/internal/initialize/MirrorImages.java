package org.sgal.solvers.internal.initialize;

import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.Key;
import org.sgal.graph.RangeMeasurement;
import org.sgal.solvers.internal.problem.Problem;

/** Ranges from a straight or flat trajectory fit a point on either side of it. No covariance shows this ambiguity. */
public final class MirrorImages {
    private MirrorImages() {}

    /** The points that fit about as well on the other side. */
    public static List<Key<?>> find(Problem problem, double[] state) {
        if (IntStream.range(0, problem.factorCount())
                .noneMatch(f -> problem.rigid(f) == 0 && problem.factor(f).residual() instanceof RangeMeasurement)) {
            return List.of();
        }
        PointObservations observations = new PointObservations(problem, new Edges(problem));
        return observations.points().stream()
                .filter(point -> observations.hasMirrorImage(point, state))
                .<Key<?>>map(problem.variables()::key)
                .toList();
    }
}
