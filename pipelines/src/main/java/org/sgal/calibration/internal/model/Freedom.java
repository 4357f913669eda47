package org.sgal.calibration.internal.model;

import java.util.List;
import org.sgal.lie.Vector3;

/**
 * What the graph may change of a sensor's placement.
 *
 * @param hiddenPositions directions of the body along which the mounting is held
 * @param hiddenRotations the same for its rotation
 *
 */
record Freedom(List<Vector3> hiddenPositions, List<Vector3> hiddenRotations, boolean scale) {}
