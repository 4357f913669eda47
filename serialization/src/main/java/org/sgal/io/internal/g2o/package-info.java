/** The g2o and TORO formats. Not API. */
@NullMarked
package org.sgal.io.internal.g2o;

import org.jspecify.annotations.NullMarked;
