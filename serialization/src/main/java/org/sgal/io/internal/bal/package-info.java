/** The text format of Agarwal et al., "Bundle Adjustment in the Large". */
@NullMarked
package org.sgal.io.internal.bal;

import org.jspecify.annotations.NullMarked;
