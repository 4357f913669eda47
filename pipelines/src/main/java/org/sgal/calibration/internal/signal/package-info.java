/** One log over time: stamps, gaps, smoothing, rates and its clock. */
@NullMarked
package org.sgal.calibration.internal.signal;

import org.jspecify.annotations.NullMarked;
