/** Graph files and sensor logs. Start at {@link org.sgal.io.GraphFile}. */
@NullMarked
package org.sgal.io;

import org.jspecify.annotations.NullMarked;
