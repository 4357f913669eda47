/** ROS messages in the encodings of ROS 1 and ROS 2. */
@NullMarked
package org.sgal.recordings.internal.ros;

import org.jspecify.annotations.NullMarked;
