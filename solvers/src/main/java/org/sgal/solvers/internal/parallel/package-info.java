/** A thread pool for short parallel loops. Not API. */
@NullMarked
package org.sgal.solvers.internal.parallel;

import org.jspecify.annotations.NullMarked;
