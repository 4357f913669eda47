/** One pass over a recording, and the samples that it collects. */
@NullMarked
package org.sgal.recordings.internal.scan;

import org.jspecify.annotations.NullMarked;
