/** The states in time: which variables leave the window, and the marginal priors that replace them. Not API. */
@NullMarked
package org.sgal.solvers.internal.incremental.window;

import org.jspecify.annotations.NullMarked;
