/** The check that keeps every command from replacing a file with less than it held. */
@NullMarked
package org.sgal.cli.output;

import org.jspecify.annotations.NullMarked;
