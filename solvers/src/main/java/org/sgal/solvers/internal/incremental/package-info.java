/**
 * The incremental and fixed-lag smoother, after iSAM2 (Kaess et al. 2012). Start at {@code IncrementalSmoother}. It uses
 * {@code window} (what leaves), which uses {@code optimize} (the nonlinear iteration), which uses {@code tree} (the
 * linear algebra). Not API.
 */
@NullMarked
package org.sgal.solvers.internal.incremental;

import org.jspecify.annotations.NullMarked;
