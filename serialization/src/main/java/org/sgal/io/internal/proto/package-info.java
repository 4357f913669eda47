/** The protobuf graph file as binary, JSON and text. Not API. */
@NullMarked
package org.sgal.io.internal.proto;

import org.jspecify.annotations.NullMarked;
