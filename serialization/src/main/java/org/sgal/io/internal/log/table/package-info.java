/** Logs as plain tables, whose layout is inferred from their header or their numbers. Not API. */
@NullMarked
package org.sgal.io.internal.log.table;

import org.jspecify.annotations.NullMarked;
