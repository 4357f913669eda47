/** The findings: why two logs do not fit, and what a user should know of a result. */
@NullMarked
package org.sgal.calibration.internal.checks;

import org.jspecify.annotations.NullMarked;
