/** How {@code sgal calibrate} reads its logs and writes its files. */
@NullMarked
package org.sgal.cli.calibrate;

import org.jspecify.annotations.NullMarked;
