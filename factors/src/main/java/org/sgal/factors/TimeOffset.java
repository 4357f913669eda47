package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.TernaryResidual;
import org.sgal.lie.SGal3;

/**
 * The time between two frames: {@code e = τj − τi − z}.
 *
 * @param seconds z
 */
public record TimeOffset(double seconds) implements BinaryResidual<SGal3, SGal3>, RelativeMeasurement {
    /** Refuses a time that is not finite. */
    public TimeOffset {
        Require.finite("a time offset", seconds);
    }

    /** The measurement of {@code τj − τi}. */
    public static TimeOffset of(double seconds) {
        return new TimeOffset(seconds);
    }

    /** A time difference where state j is stamped by another clock, whose offset is a third variable. */
    public static WithClock withClock(double seconds) {
        return new WithClock(seconds);
    }

    @Override
    public SGal3 measurement() {
        return SGal3.ofTime(seconds);
    }

    @Override
    public Components measured() {
        return Components.TIME;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public void evaluate(SGal3 i, SGal3 j, double[] error, @Nullable JacobianBlock di, @Nullable JacobianBlock dj) {
        error[0] = j.time() - i.time() - seconds;
        if (di != null && dj != null) {
            di.set(0, SGal3.IOTA, -1);
            dj.set(0, SGal3.IOTA, 1);
        }
    }

    /**
     * The time between frames on two clocks: {@code e = τj + τclock − τi − z}. The clock variable's time is the offset
     * in {@code t_i = t_j + offset}.
     *
     * @param seconds z
     */
    public record WithClock(double seconds) implements TernaryResidual<SGal3, SGal3, SGal3> {
        /** Refuses a time that is not finite. */
        public WithClock {
            Require.finite("a time offset", seconds);
        }

        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(
                SGal3 i,
                SGal3 j,
                SGal3 clock,
                double[] error,
                @Nullable JacobianBlock di,
                @Nullable JacobianBlock dj,
                @Nullable JacobianBlock dClock) {
            error[0] = j.time() - i.time() + clock.time() - seconds;
            if (di != null && dj != null && dClock != null) {
                di.set(0, SGal3.IOTA, -1);
                dj.set(0, SGal3.IOTA, 1);
                dClock.set(0, SGal3.IOTA, 1);
            }
        }
    }
}
