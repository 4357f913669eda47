/** Symbolic analysis: the supernodes, pattern and storage of a Cholesky factor. Not API. */
@NullMarked
package org.sgal.solvers.internal.cholesky.symbolic;

import org.jspecify.annotations.NullMarked;
