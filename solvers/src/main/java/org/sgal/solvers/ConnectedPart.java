package org.sgal.solvers;

import org.sgal.graph.Components;
import org.sgal.graph.Key;

/**
 * A connected component: variables that factors join to each other and to no others.
 *
 * @param variables how many
 * @param anchor the variable that fixes its gauge: one that is fixed, has a prior or was held
 * @param held the anchor's components that the solver held because no factor constrains them; often none
 */
public record ConnectedPart(int variables, Key<?> anchor, Components held) {}
