/**
 * Classifies factors as inliers or outliers. Not API. The map is the least-squares solution of the present inliers.
 *
 * <p>The decisions rest on one {@code HypothesisTest}: a measurement is compared with what the other inliers predict for it,
 * and fails if the chi2 of that {@code Innovation} exceeds a gate. The prediction's covariance comes from {@code
 * PosteriorSamples}, and the error distributions of inliers and outliers from an {@code ErrorModel}. {@code
 * OutlierSearch} runs these steps:
 *
 * <ol>
 *   <li>{@code KeyOrder} selects the trusted factors. They are the first {@code InlierSet}, and are never tested.
 *   <li>{@code ClosureClusters} groups consistent neighbouring loop closures. Each group counts as one independent
 *       measurement.
 *   <li>{@code ForwardSearch} adds the most probable of the candidates that pass the test. What the map cannot
 *       predict is added untested, and left to step 4: factors other than closures, and closures between connected components.
 *   <li>{@code OutlierRemoval} solves, tests each inlier and each cluster against the others ({@code LeaveOneOut}), and
 *       removes those that fail. Gross outliers are found by {@code GraduatedNonConvexity}, whose residuals are
 *       compared with the gates directly. Steps 3 and 4 repeat until no candidate passes.
 *   <li>{@code AlternativeSearch} repeats steps 3 and 4 without each weak inlier cluster, and keeps the more probable map.
 *       A close decision is reported as an {@code Ambiguity}.
 * </ol>
 *
 * <p>An outlier is a factor that is not in the inlier set at the end: it never passed step 3, or it was removed in step 4
 * or 5 and did not return.
 */
@NullMarked
package org.sgal.solvers.internal.outliers;

import org.jspecify.annotations.NullMarked;
