/** Clock offsets and mountings from sensor logs, with no first guess. Start at {@link org.sgal.calibration.Calibrator}. */
@NullMarked
package org.sgal.calibration;

import org.jspecify.annotations.NullMarked;
