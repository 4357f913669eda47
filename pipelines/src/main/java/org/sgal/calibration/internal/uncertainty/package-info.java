/** The covariance of a result, and its weak and unobservable directions. */
@NullMarked
package org.sgal.calibration.internal.uncertainty;

import org.jspecify.annotations.NullMarked;
