/** Two logs at a time: the offset search, the regression on their relative motions, and their noise. */
@NullMarked
package org.sgal.calibration.internal.pairwise;

import org.jspecify.annotations.NullMarked;
