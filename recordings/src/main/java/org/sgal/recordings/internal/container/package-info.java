/** The files that hold ROS messages, and the parts of a recording. */
@NullMarked
package org.sgal.recordings.internal.container;

import org.jspecify.annotations.NullMarked;
