/** Bounded reading of files and compressed streams. */
@NullMarked
package org.sgal.recordings.internal.bytes;

import org.jspecify.annotations.NullMarked;
