/** A graph laid out in flat arrays. Not API. */
@NullMarked
package org.sgal.solvers.internal.problem;

import org.jspecify.annotations.NullMarked;
