/** Fill-reducing orderings, and the elimination tree by which they are compared. Not API. */
@NullMarked
package org.sgal.solvers.internal.cholesky.ordering;

import org.jspecify.annotations.NullMarked;
