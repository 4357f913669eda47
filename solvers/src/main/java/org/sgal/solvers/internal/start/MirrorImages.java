package org.sgal.solvers.internal.start;

import java.util.List;
import org.sgal.graph.Key;
import org.sgal.solvers.internal.problem.Problem;

/** Forwards to the renamed package. */
public final class MirrorImages {
    private MirrorImages() {}

    public static List<Key<?>> find(Problem problem, double[] state) {
        return org.sgal.solvers.internal.initialize.MirrorImages.find(problem, state);
    }
}
