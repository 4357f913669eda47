package org.sgal.calibration.internal.uncertainty;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sgal.calibration.internal.sensors.Placement;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.graph.Values;

/**
 * The sensors' placements at the optimum and in the jackknife.
 *
 * @param chosen with the errors that the data demand
 * @param full with all errors that they could show
 */
public record SolvedPlacements(
        Map<Integer, Placement> optimum,
        Replicates<Map<Integer, Placement>> chosen,
        Replicates<Map<Integer, Placement>> full) {
    public static SolvedPlacements of(Rig rig, Replicates<Values> chosen, Replicates<Values> full, Values optimum) {
        Function<Values, Map<Integer, Placement>> placements = values -> rig.sensors().stream()
                .collect(Collectors.toMap(sensor -> sensor.log().index(), sensor -> sensor.placementAt(values)));
        return new SolvedPlacements(placements.apply(optimum), chosen.map(placements), full.map(placements));
    }
}
