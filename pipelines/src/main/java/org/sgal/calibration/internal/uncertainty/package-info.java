/** Sigmas by the jackknife, and the directions that stay hidden. */
@NullMarked
package org.sgal.calibration.internal.uncertainty;

import org.jspecify.annotations.NullMarked;
