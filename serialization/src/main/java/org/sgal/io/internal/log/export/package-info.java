/** The CSV exports of other tools, whose layouts are known. Not API. */
@NullMarked
package org.sgal.io.internal.log.export;

import org.jspecify.annotations.NullMarked;
