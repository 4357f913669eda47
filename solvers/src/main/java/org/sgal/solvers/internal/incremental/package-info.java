/** The incremental smoother: a tree of cliques, of which an update refactors only the top. Not API. */
@NullMarked
package org.sgal.solvers.internal.incremental;

import org.jspecify.annotations.NullMarked;
