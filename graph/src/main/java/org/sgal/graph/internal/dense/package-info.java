/** Small dense factorizations, whitening, and the numerical tolerances of all solvers. Not API. */
@NullMarked
package org.sgal.graph.internal.dense;

import org.jspecify.annotations.NullMarked;
