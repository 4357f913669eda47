package org.sgal.calibration.internal.pairwise;

import java.util.function.Predicate;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.lie.Vector3;

/**
 * An edge of the tree that connects all logs to the reference: an alignment with its observable directions, and with no
 * translation along the others.
 *
 * @param pair scaled if that was asked for, or if the logs show a scale error
 * @param holdsClock whether the graph cannot resolve the offset, and keeps the alignment's
 */
public record RigEdge(
        Alignment alignment, Pair pair, PairEstimate estimate, Excitation excitation, boolean holdsClock) {
    /** Corrects the errors of the logs that are not yet trusted. */
    public static RigEdge corrected(Alignment alignment, Predicate<Signal> trusted) {
        return of(SensorErrors.correct(alignment, trusted));
    }

    public static RigEdge of(Alignment alignment) {
        Pair pair = alignment.pair();
        PairEstimate x = alignment.estimate();
        Excitation excitation = Excitation.of(pair, x);
        for (Vector3 axis : Excitation.unobservable(excitation.position())) {
            x = x.withTranslation(x.translation().minus(axis.times(axis.dot(x.translation()))));
        }
        return new RigEdge(alignment, pair, x, excitation, pair.stations() || pair.timeScale() > 1);
    }

    public RigEdge holdingClock() {
        return new RigEdge(alignment, pair, estimate, excitation, true);
    }

    /** The part of the offset's sigma that the graph knows nothing of. */
    public double offsetSigma() {
        return holdsClock ? alignment.clock().sigma() : 0;
    }

    /** From the times of the pair's sensor to those of its body. */
    public Clock clock() {
        return alignment.clock().clock();
    }

    public boolean joins(int log) {
        return pair.bodyLog().index() == log || pair.sensorLog().index() == log;
    }

    /** The log at its other end. */
    public Signal partnerOf(int log) {
        return pair.bodyLog().index() == log ? pair.sensorLog() : pair.bodyLog();
    }
}
