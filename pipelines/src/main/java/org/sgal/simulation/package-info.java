/** Graphs and sensor logs with known truth. The same seed gives the same data. */
@NullMarked
package org.sgal.simulation;

import org.jspecify.annotations.NullMarked;
