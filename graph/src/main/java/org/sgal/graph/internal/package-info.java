/** What the project's own factors and solvers agree on. Not API. */
@NullMarked
package org.sgal.graph.internal;

import org.jspecify.annotations.NullMarked;
