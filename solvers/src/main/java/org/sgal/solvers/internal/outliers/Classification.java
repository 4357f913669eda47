package org.sgal.solvers.internal.outliers;

import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.solvers.Status;

/**
 * The result of the outlier search.
 *
 * @param inliers for each factor, whether it is kept. All are kept if the search did not complete.
 * @param state a rough solution of the inliers
 * @param completed false if the search was cancelled or met a cost that is not finite
 * @param status how the last solve ended
 * @param ambiguous whether the data support another choice of inliers about as well
 */
@SuppressWarnings("ArrayRecordComponent")
public record Classification(
        boolean[] inliers,
        double[] state,
        boolean completed,
        Status status,
        boolean ambiguous,
        List<Finding> findings) {}
