package org.sgal.calibration.internal.coarse;

import java.util.function.Predicate;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.Vector3;

/**
 * A link as the graph takes it: with what its motion reveals, and with no translation along what it hides.
 *
 * @param pair scaled if that was asked for, or if the logs show a scale error
 * @param holdsClock whether the graph cannot resolve the offset, and keeps the link's
 */
public record Joint(Alignment link, Pair pair, Estimate estimate, Excitation excitation, boolean holdsClock) {
    /** Corrects the errors of the logs that are not yet trusted. */
    public static Joint corrected(Alignment link, Predicate<Signal> trusted) {
        return of(SensorErrors.correct(link, trusted));
    }

    public static Joint of(Alignment link) {
        Pair pair = link.pair();
        Estimate x = link.estimate();
        Excitation excitation = Excitation.of(pair, x);
        for (Vector3 axis : Excitation.hidden(excitation.position())) {
            x = x.withTranslation(x.translation().minus(axis.times(axis.dot(x.translation()))));
        }
        return new Joint(link, pair, x, excitation, pair.stills() || pair.slowness() > 1);
    }

    public Joint holdingClock() {
        return new Joint(link, pair, estimate, excitation, true);
    }

    /** The part of the offset's sigma that the graph knows nothing of. */
    public double offsetSigma() {
        return holdsClock ? link.clock().sigma() : 0;
    }

    /** From the times of the pair's sensor to those of its body. */
    public Clock clock() {
        return link.clock().clock();
    }

    public boolean joins(int log) {
        return pair.bodyLog().index() == log || pair.sensorLog().index() == log;
    }

    /** The log at its other end. */
    public Signal partnerOf(int log) {
        return pair.bodyLog().index() == log ? pair.sensorLog() : pair.bodyLog();
    }
}
