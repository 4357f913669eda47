/** Sensor logs made of the collected samples. */
@NullMarked
package org.sgal.recordings.internal.log;

import org.jspecify.annotations.NullMarked;
