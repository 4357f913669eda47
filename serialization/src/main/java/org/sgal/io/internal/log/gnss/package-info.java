/** The text formats of GNSS receivers and solvers: NMEA and RTKLIB. Not API. */
@NullMarked
package org.sgal.io.internal.log.gnss;

import org.jspecify.annotations.NullMarked;
