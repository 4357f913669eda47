/** Anchors, and the directions that no factor constrains. Not API. */
@NullMarked
package org.sgal.solvers.internal.rank;

import org.jspecify.annotations.NullMarked;
