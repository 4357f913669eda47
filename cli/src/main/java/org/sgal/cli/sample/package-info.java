/** Events under an uncertain frame, and their figure. */
@NullMarked
package org.sgal.cli.sample;

import org.jspecify.annotations.NullMarked;
