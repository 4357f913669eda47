/** A start from the measurements alone. Not API. */
@NullMarked
package org.sgal.solvers.internal.initialize;

import org.jspecify.annotations.NullMarked;
