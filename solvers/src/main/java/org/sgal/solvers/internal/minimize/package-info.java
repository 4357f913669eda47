/** The iteration that both solvers share. Not API. */
@NullMarked
package org.sgal.solvers.internal.minimize;

import org.jspecify.annotations.NullMarked;
