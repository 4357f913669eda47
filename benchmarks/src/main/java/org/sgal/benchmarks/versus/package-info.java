/** Runs sgal and Ceres side by side and prints their ratios. */
@NullMarked
package org.sgal.benchmarks.versus;

import org.jspecify.annotations.NullMarked;
