package org.sgal.calibration.internal.sensors;

import java.util.List;
import org.sgal.lie.Vector3;

/**
 * What the graph may change of a sensor's placement.
 *
 * @param unobservablePositions directions of the body along which the extrinsics is held
 * @param unobservableRotations the same for its rotation
 *
 */
record FreeParameters(List<Vector3> unobservablePositions, List<Vector3> unobservableRotations, boolean scale) {}
