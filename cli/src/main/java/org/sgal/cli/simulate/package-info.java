/** The scenarios of {@code sgal simulate}, each with its own flags. */
@NullMarked
package org.sgal.cli.simulate;

import org.jspecify.annotations.NullMarked;
