/** Sensor logs from ROS bags, MCAP files and PX4 logs. Start at {@link org.sgal.recordings.Recording}. */
@NullMarked
package org.sgal.recordings;

import org.jspecify.annotations.NullMarked;
