/**
 * Computes an initial guess from the measurements, and decides which guesses get a solve. Not API.
 *
 * <p>{@code Edges} and {@code PointObservations} read what the factors measure.
 * {@code LinearGuess} then runs steps 1 to 4. A variable that no step reaches keeps its given value.
 *
 * <ol>
 *   <li>{@code ChordalRelaxation} finds the rotations by linear least squares.
 *   <li>{@code LinearStage} finds the times, the velocities and the positions, which are then linear.
 *   <li>{@code JointRelaxation} corrects the rotations with landmarks and absolute positions, if there are any.
 *   <li>{@code Intersection} locates each point that has only ranges or bearings.
 *   <li>{@code Continuation} refines the guess if the rotations are very noisy.
 *   <li>{@code MultiStart} minimizes from this guess or from the given values, or from both. If chi2 is still too high,
 *       it also tries an {@code IncrementalGuess} and the points' mirror images. The lowest chi2 wins.
 * </ol>
 *
 * <p>A frame is a variable of SGal(3), of which only some components may be free.
 */
@NullMarked
package org.sgal.solvers.internal.initialize;

import org.jspecify.annotations.NullMarked;
