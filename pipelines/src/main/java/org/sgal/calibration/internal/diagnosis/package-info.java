/** Why two logs do not fit, and the remedy. */
@NullMarked
package org.sgal.calibration.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
