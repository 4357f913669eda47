package org.sgal.graph.internal;

import org.sgal.graph.RelativeMeasurement;

/**
 * A promise that lets the solver evaluate a factor on flat arrays and never call it. The residual is exactly:
 *
 * <ul>
 *   <li>for {@code Components.ALL}, {@code Log(Z⁻¹ Fi⁻¹ Fj)};
 *   <li>for {@code Components.POSE}, the ρ and φ rows of {@code Log(P(Z)⁻¹ P(Fi)⁻¹ P(Fj))};
 *   <li>for {@code Components.PLANAR}, its ρx, ρy and φz rows.
 * </ul>
 */
public interface RelativeLogarithm extends RelativeMeasurement {}
