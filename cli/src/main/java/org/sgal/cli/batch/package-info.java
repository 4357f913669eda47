/** Many graphs in one run: which output each gets, the pool that solves them, and resuming. */
@NullMarked
package org.sgal.cli.batch;

import org.jspecify.annotations.NullMarked;
