/** Clock offsets and extrinsics from sensor logs, with no initial guess. Start at {@link org.sgal.calibration.Calibrator}. */
@NullMarked
package org.sgal.calibration;

import org.jspecify.annotations.NullMarked;
