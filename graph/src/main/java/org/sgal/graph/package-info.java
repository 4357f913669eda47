/** A least-squares problem: keys, values, and factors made of a residual, a noise model and a loss. The cost is {@code chi2 = Σ eᵀΩe}, with no ½. */
@NullMarked
package org.sgal.graph;

import org.jspecify.annotations.NullMarked;
