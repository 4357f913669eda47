/** One graph from its file to its result. The command line and the Spark job share this code. */
@NullMarked
package org.sgal.cli.solve;

import org.jspecify.annotations.NullMarked;
