/** The rig's factor graph: the body's trajectory, and one model for each kind of sensor. */
@NullMarked
package org.sgal.calibration.internal.sensors;

import org.jspecify.annotations.NullMarked;
