/** The names, units and values of a table's columns. Not API. */
@NullMarked
package org.sgal.io.internal.log.columns;

import org.jspecify.annotations.NullMarked;
