/** The cost, its gradient and the normal matrix. Not API. */
@NullMarked
package org.sgal.solvers.internal.linearize;

import org.jspecify.annotations.NullMarked;
