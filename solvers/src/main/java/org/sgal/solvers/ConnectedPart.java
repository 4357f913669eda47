package org.sgal.solvers;

import org.sgal.graph.Components;
import org.sgal.graph.Key;

/**
 * Variables that factors join to each other and to no others.
 *
 * @param variables how many
 * @param anchor the variable that ties the part to the world: one that is fixed, has a prior or was held
 * @param held the anchor's components that the solver held because nothing else ties them; often none
 */
public record ConnectedPart(int variables, Key<?> anchor, Components held) {}
