/** Marginal covariances from factored normal equations. Not API. */
@NullMarked
package org.sgal.solvers.internal.covariance;

import org.jspecify.annotations.NullMarked;
