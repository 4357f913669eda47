/** Linearizes factors to whitened rows, and eliminates variables from them. Not API. */
@NullMarked
package org.sgal.solvers.internal.marginalize;

import org.jspecify.annotations.NullMarked;
