package org.sgal.solvers.internal.variable;

import java.util.List;
import org.sgal.graph.Role;
import org.sgal.lie.Manifold;

/**
 * What a {@link VariableKind} keeps when the gauge holds some of its unknowns.
 *
 * @param length the count of its numbers in a state
 * @param dimension the length of a tangent vector
 * @param components the mask of the components of an element of SGal(3), or {@link VariableKind#WHOLE}
 * @param heldEntries the entries of a vector that the user holds
 */
record Shape(Manifold<?> manifold, int length, int dimension, int components, List<Integer> heldEntries, Role role) {}
