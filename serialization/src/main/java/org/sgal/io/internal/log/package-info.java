/** The samples and stamps of sensor logs, whatever their format. Not API. */
@NullMarked
package org.sgal.io.internal.log;

import org.jspecify.annotations.NullMarked;
