package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.model.InertialSensor;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.uncertainty.Jackknife;
import org.sgal.calibration.internal.uncertainty.Replicates;
import org.sgal.graph.Values;

/** The errors that are estimated only where the data demand it: the clocks' rates and the IMUs' gains. */
final class Suspects {
    /** By so many sigmas an error must differ from none. */
    static final double SIGNIFICANT = 3;
    /** A correction below this share of its sigma is not worth another pass. */
    private static final double NEGLIGIBLE = 0.5;
    /** Less than any sensor resolves, so that exact logs show no error. */
    static final double LEAST_RATE = 1e-7, LEAST_GAIN = 1e-3;
    /** Against an accelerometer, a smaller share may come from sampling and from the local gravity. */
    static final double LEAST_ACCEL_GAIN = 5e-3;

    private final Rig rig;
    /** Once the data have demanded an error, it stays. */
    private final Set<Jackknife.Unknown> demanded = new HashSet<>();

    /**
     * The constants under two models.
     *
     * @param chosen with the errors that the data demand
     * @param full with all that they could show
     * @param isSettled whether the corrections are negligible
     */
    record Estimates(Replicates<Values> chosen, Replicates<Values> full, boolean isSettled) {}

    Suspects(Rig rig) {
        this.rig = rig;
    }

    Estimates test(Jackknife jackknife) {
        Map<Jackknife.Unknown, Double> held = new LinkedHashMap<>();
        List<Jackknife.Unknown> corrections = new ArrayList<>();
        for (SensorModel sensor : rig.sensors()) {
            for (int k = 0; sensor.hasFreeClock() && k <= sensor.clock().steps().size(); k++) {
                corrections.add(new Jackknife.Unknown(sensor.clockKey(), k));
            }
            for (int k = 0; k < 6 && sensor instanceof InertialSensor imu; k++) {
                Jackknife.Unknown gain = new Jackknife.Unknown(imu.gainsKey(), k);
                corrections.add(gain);
                if (!imu.showsGain(k)) held.put(gain, 0.0);
            }
        }
        Replicates<Values> full = jackknife.estimate(held);
        for (SensorModel sensor : rig.sensors()) {
            if (sensor.hasFreeClock()) {
                judge(
                        List.of(new Jackknife.Unknown(sensor.clockKey(), 0)),
                        sensor.clock().rate(),
                        LEAST_RATE,
                        full,
                        held);
            }
            for (int first = 0; first < 6 && sensor instanceof InertialSensor imu; first += 3) {
                judge(
                        IntStream.range(first, first + 3)
                                .filter(imu::showsGain)
                                .mapToObj(k -> new Jackknife.Unknown(imu.gainsKey(), k))
                                .toList(),
                        0,
                        first == 0 ? LEAST_GAIN : LEAST_ACCEL_GAIN,
                        full,
                        held);
            }
        }
        Replicates<Values> chosen = jackknife.estimate(held);
        boolean settled = corrections.stream()
                .allMatch(unknown -> Math.abs(value(chosen.whole(), unknown))
                        <= NEGLIGIBLE * chosen.sigma(values -> value(values, unknown)) + 1e-9);
        return new Estimates(chosen, full, settled);
    }

    /** Holds a group of errors at none, unless one of them is significant. They have this value so far. */
    private void judge(
            List<Jackknife.Unknown> group,
            double present,
            double least,
            Replicates<Values> full,
            Map<Jackknife.Unknown, Double> held) {
        for (Jackknife.Unknown unknown : group) {
            double error = Math.abs(present + value(full.whole(), unknown));
            if (error > least && error > SIGNIFICANT * full.sigma(values -> value(values, unknown))) {
                demanded.addAll(group);
            }
        }
        group.stream().filter(unknown -> !demanded.contains(unknown)).forEach(unknown -> held.put(unknown, -present));
    }

    private static double value(Values values, Jackknife.Unknown unknown) {
        return values.get(unknown.key()).get(unknown.index());
    }
}
