/** PX4's logs. */
@NullMarked
package org.sgal.recordings.internal.ulog;

import org.jspecify.annotations.NullMarked;
