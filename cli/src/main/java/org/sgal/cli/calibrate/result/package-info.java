/** The results of {@code sgal calibrate}, as text and as JSON. */
@NullMarked
package org.sgal.cli.calibrate.result;

import org.jspecify.annotations.NullMarked;
