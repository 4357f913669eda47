/** How {@code sgal calibrate} reads its logs and prints its results. */
@NullMarked
package org.sgal.cli.calibrate;

import org.jspecify.annotations.NullMarked;
