/** Turns one variable, noise model or factor into its message and back. Not API. */
@NullMarked
package org.sgal.io.internal.proto.mapping;

import org.jspecify.annotations.NullMarked;
