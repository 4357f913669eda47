/** The cost of reading files. */
@NullMarked
package org.sgal.benchmarks.files;

import org.jspecify.annotations.NullMarked;
