/** PX4's messages, in ULog files and in ROS 2 bags. */
@NullMarked
package org.sgal.recordings.internal.px4;

import org.jspecify.annotations.NullMarked;
