/** Numeric factorization, triangular solves and the selected inverse. Not API. */
@NullMarked
package org.sgal.solvers.internal.cholesky.numeric;

import org.jspecify.annotations.NullMarked;
