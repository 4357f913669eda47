/** The dense matrix product of the factorization, in scalar and vector code. Not API. */
@NullMarked
package org.sgal.solvers.internal.cholesky.kernel;

import org.jspecify.annotations.NullMarked;
