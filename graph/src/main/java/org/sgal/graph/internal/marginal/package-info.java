/** The coordinates in which a marginal factor is linear. */
@NullMarked
package org.sgal.graph.internal.marginal;

import org.jspecify.annotations.NullMarked;
