/** What the columns of a log hold, and the names and units by which headers say so. Not API. */
@NullMarked
package org.sgal.io.internal.log.columns;

import org.jspecify.annotations.NullMarked;
