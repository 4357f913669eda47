/**
 * The Galilean group SGal(3), after J. Kelly, "All About the Galilean Group SGal(3)".
 *
 * <ul>
 *   <li>An element is {@code F = [C v r; 0 1 τ; 0 0 1]}. As a body's state it holds attitude, world velocity, world
 *       position and time.
 *   <li>Tangent order is {@code ξ = [ρ ν φ ι]}, 3 + 3 + 3 + 1. Updates act on the right: {@code F Exp(δ)}.
 *   <li>Quaternions are Hamilton, {@code x y z w}. Units are SI.
 * </ul>
 *
 * <p>Every value is immutable. Matrices are fresh copies that the caller owns.
 */
@NullMarked
package org.sgal.lie;

import org.jspecify.annotations.NullMarked;
