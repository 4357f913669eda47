/** The kinds of variable, each with its way to be stored, moved and differentiated. Not API. */
@NullMarked
package org.sgal.solvers.internal.variable;

import org.jspecify.annotations.NullMarked;
