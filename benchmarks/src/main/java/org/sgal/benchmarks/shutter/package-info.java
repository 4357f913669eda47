/** A simulated IMU and rolling-shutter camera, solved in a window and in a batch. */
@NullMarked
package org.sgal.benchmarks.shutter;

import org.jspecify.annotations.NullMarked;
