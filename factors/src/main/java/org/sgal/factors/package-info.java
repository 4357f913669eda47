/**
 * One small immutable class per measurement. Each holds a residual alone; {@link org.sgal.graph.FactorGraph} joins
 * it to its noise, its loss and its variables.
 *
 * <p>In the formulas, Z is the measurement and {@code P(F) = (C, 0, r, 0)} is the pose of a frame. Rows are in
 * tangent order, {@code [ρ ν φ ι]}, without the parts that a factor does not measure.
 */
@NullMarked
package org.sgal.factors;

import org.jspecify.annotations.NullMarked;
