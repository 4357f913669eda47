/** Running the smoother for {@code replay} and {@code stream}. */
@NullMarked
package org.sgal.cli.live;

import org.jspecify.annotations.NullMarked;
