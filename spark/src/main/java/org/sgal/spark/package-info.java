/** A job for {@code spark-submit} that solves many graph files. Its flags and its table are the interface. */
@NullMarked
package org.sgal.spark;

import org.jspecify.annotations.NullMarked;
