/** Finds and constrains the directions that no factor observes. Not API. */
@NullMarked
package org.sgal.solvers.internal.observability;

import org.jspecify.annotations.NullMarked;
