/** Cuts a stored graph into updates, with initial guesses for their new variables. Not API. */
@NullMarked
package org.sgal.solvers.internal.incremental.replay;

import org.jspecify.annotations.NullMarked;
