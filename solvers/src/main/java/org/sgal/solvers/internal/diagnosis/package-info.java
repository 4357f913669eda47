/** Checks the result of a solve, and says why it stopped. Not API. */
@NullMarked
package org.sgal.solvers.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
