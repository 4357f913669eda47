/** The group's formulas on flat arrays, free of allocation. Not API. */
@NullMarked
package org.sgal.lie.internal;

import org.jspecify.annotations.NullMarked;
