package org.sgal.benchmarks.studies;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import org.sgal.benchmarks.studies.Drive.Observation;
import org.sgal.benchmarks.studies.Drive.Receiver;
import org.sgal.benchmarks.studies.Drive.Space;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solver;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;

/** Counts the seeded graphs on which a default solve ends at the chi2 of a solve from the truth, or lower. */
public final class StartStudy {
    private static final Solver FROM_GIVEN =
            LevenbergMarquardt.with(SolverOptions.defaults().withInitialization(Initialization.GIVEN));

    private StartStudy() {}

    /** The arguments are the number of seeds, and perhaps a pattern for the kinds and the first seed: {@code 100 laps.*}. */
    public static void main(String[] arguments) {
        int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        int first = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 1;
        System.out.println("| Kind | From dead reckoning | By default | Misses: seed, chi2, chi2 from the truth |");
        System.out.println("|---|---|---|---|");
        kinds().forEach((name, kind) -> {
            if (arguments.length < 2 || name.matches(arguments[1])) {
                System.out.println("| " + name + " | " + count(kind, first, seeds) + " |");
            }
        });
    }

    static Map<String, LongFunction<Drive>> kinds() {
        Map<String, LongFunction<Drive>> kinds = new LinkedHashMap<>();
        for (Space space : Space.values()) {
            for (Observation observation : Observation.values()) {
                // One range or one bearing says little, so such a sensor must see further.
                double reach = observation == Observation.BEARING || observation == Observation.RANGE ? 25 : 12;
                kinds.put(
                        name("laps", space, observation),
                        seed -> Drive.laps(space, seed).withLandmarks(observation, reach));
            }
            kinds.put(
                    name("laps", space, "closures"),
                    seed -> Drive.laps(space, seed).withPositionClosures());
            for (Observation observation : List.of(Observation.BEARING, Observation.RANGE)) {
                kinds.put(
                        name("beacons", space, observation),
                        seed -> Drive.laps(space, seed)
                                .withLandmarks(observation, 25)
                                .withSurveyedPoints());
            }
            kinds.put(
                    name("road", space, "opaque"),
                    seed -> Drive.road(space, seed).withOpaqueFactors().withFixes(Receiver.LEVER_ARM));
            for (Receiver receiver : Receiver.values()) {
                kinds.put(
                        name("road", space, receiver),
                        seed -> Drive.road(space, seed).withFixes(receiver));
            }
        }
        return kinds;
    }

    /** The solve from the truth. */
    static Summary reference(Drive drive) {
        return FROM_GIVEN.solve(drive.graph, drive.truth).summary();
    }

    static boolean reaches(Summary found, Summary reference) {
        return found.finalChi2() <= 1.001 * reference.finalChi2();
    }

    private static String count(LongFunction<Drive> kind, int first, int seeds) {
        int reckoned = 0;
        List<String> misses = new ArrayList<>();
        for (int seed = first; seed < first + seeds; seed++) {
            Drive drive = kind.apply(seed);
            Summary reference = reference(drive);
            Summary found = LevenbergMarquardt.withDefaults()
                    .solve(drive.graph, drive.guess)
                    .summary();
            reckoned += reaches(FROM_GIVEN.solve(drive.graph, drive.guess).summary(), reference) ? 1 : 0;
            if (!reaches(found, reference)) {
                misses.add(
                        String.format(Locale.ROOT, "%d, %.1f, %.1f", seed, found.finalChi2(), reference.finalChi2()));
            }
        }
        return reckoned + " | " + (seeds - misses.size()) + " | " + String.join("; ", misses);
    }

    private static String name(String course, Space space, Object sensor) {
        return (course + "-" + space + "-" + sensor).toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
