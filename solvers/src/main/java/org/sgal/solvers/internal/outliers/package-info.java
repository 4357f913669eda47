/** Tells false measurements from true ones. Not API. */
@NullMarked
package org.sgal.solvers.internal.outliers;

import org.jspecify.annotations.NullMarked;
