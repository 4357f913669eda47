/** Trials that the tests and the benchmarks share. Not part of the API. */
@NullMarked
package org.sgal.simulation.internal;

import org.jspecify.annotations.NullMarked;
