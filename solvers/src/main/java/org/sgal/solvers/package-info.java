/** Solves factor graphs, and tells how far to trust the result. */
@NullMarked
package org.sgal.solvers;

import org.jspecify.annotations.NullMarked;
