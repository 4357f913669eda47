/** The records of a Graph message as bytes and text, whatever they hold. Not API. */
@NullMarked
package org.sgal.io.internal.proto.wire;

import org.jspecify.annotations.NullMarked;
