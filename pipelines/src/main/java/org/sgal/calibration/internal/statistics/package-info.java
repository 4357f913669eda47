/** The block jackknife, the one test of significance, and the one estimator of noise levels. */
@NullMarked
package org.sgal.calibration.internal.statistics;

import org.jspecify.annotations.NullMarked;
