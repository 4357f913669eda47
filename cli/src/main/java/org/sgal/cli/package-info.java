/** The commands of {@code sgal}. Their flags and output are the interface; no class of this module is API. */
@NullMarked
package org.sgal.cli;

import org.jspecify.annotations.NullMarked;
