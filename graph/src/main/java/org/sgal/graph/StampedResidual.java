package org.sgal.graph;

/**
 * A residual of a measurement that was taken at one instant on a sensor's own clock. Its first two variables are the
 * body's frames around that instant. A smoother can choose those frames itself.
 */
public interface StampedResidual extends Residual {
    /** Seconds after the graph's epoch, on the sensor's clock. */
    double stamp();

    /** Which of its variables is the frame whose time is the clock's offset, or −1 if the sensor has the body's clock. */
    default int clockVariable() {
        return 2;
    }
}
