/** Finds and fixes the gauge freedom of each connected component of a graph. Not API. */
@NullMarked
package org.sgal.solvers.internal.gauge;

import org.jspecify.annotations.NullMarked;
