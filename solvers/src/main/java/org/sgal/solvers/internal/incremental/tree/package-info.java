/** The Bayes tree: a sparse factorization of which a change recomputes only the top. Not API. */
@NullMarked
package org.sgal.solvers.internal.incremental.tree;

import org.jspecify.annotations.NullMarked;
