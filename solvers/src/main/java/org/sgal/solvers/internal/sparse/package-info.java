/** Sparse Cholesky factorization of block matrices: ordering, analysis, dense kernels, solves and selected inverse. */
@NullMarked
package org.sgal.solvers.internal.sparse;

import org.jspecify.annotations.NullMarked;
