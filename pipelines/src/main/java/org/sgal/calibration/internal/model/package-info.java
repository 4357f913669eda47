/** The rig's factor graph: the body's trajectory, and a model for each kind of sensor. */
@NullMarked
package org.sgal.calibration.internal.model;

import org.jspecify.annotations.NullMarked;
