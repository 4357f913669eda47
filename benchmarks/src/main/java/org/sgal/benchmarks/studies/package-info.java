/** How often the solver is right: from poor starts, among false closures, and about its own errors. */
@NullMarked
package org.sgal.benchmarks.studies;

import org.jspecify.annotations.NullMarked;
