/** The smoother: what it costs, and how right it is. */
@NullMarked
package org.sgal.benchmarks.live;

import org.jspecify.annotations.NullMarked;
