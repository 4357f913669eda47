/** The normal equations: assembled, damped, factored and solved. Not API. */
@NullMarked
package org.sgal.solvers.internal.equations;

import org.jspecify.annotations.NullMarked;
