package org.sgal.graph;

import java.util.List;
import java.util.Optional;
import org.sgal.lie.SGal3;

/**
 * A residual of a measurement that was taken at one instant on a sensor's own clock. Its first two variables are the
 * body's states around that instant. A smoother can choose those states itself.
 */
public interface StampedResidual extends Residual {
    /** Seconds after the graph's epoch, on the sensor's clock. */
    double stamp();

    /** Which of its variables has the clock offset as its time, or −1 if the sensor has the body's clock. */
    default int clockVariable() {
        return 2;
    }

    /** A stamp far outside its states is a mistake, such as a time from another epoch. */
    @Override
    default Optional<String> caveat(List<Key<?>> keys, Values values) {
        if (!(values.get(keys.get(0)) instanceof SGal3 first && values.get(keys.get(1)) instanceof SGal3 second)) {
            return Optional.empty();
        }
        double offset =
                clockVariable() >= 0 && values.get(keys.get(clockVariable())) instanceof SGal3 clock ? clock.time() : 0;
        double time = stamp() + offset, interval = second.time() - first.time();
        // Twice as far as a smoother extrapolates.
        return Math.abs(time - first.time()) > 20 * Math.abs(interval)
                ? Optional.of(
                        "was taken at " + time + " s, far from its states at " + first.time() + " and " + second.time()
                                + " s; count the stamp from the graph's epoch, and give it the states around it")
                : Optional.empty();
    }
}
