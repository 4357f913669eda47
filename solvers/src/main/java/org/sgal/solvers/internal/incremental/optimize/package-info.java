/** The nonlinear iteration on the Bayes tree, with its gauge and its covariances. Not API. */
@NullMarked
package org.sgal.solvers.internal.incremental.optimize;

import org.jspecify.annotations.NullMarked;
