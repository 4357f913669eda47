/** The offset search and the closed form, pair by pair. */
@NullMarked
package org.sgal.calibration.internal.coarse;

import org.jspecify.annotations.NullMarked;
