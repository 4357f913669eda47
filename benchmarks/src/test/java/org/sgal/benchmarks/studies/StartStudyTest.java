package org.sgal.benchmarks.studies;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Summary;

class StartStudyTest {
    static Stream<String> kinds() {
        return StartStudy.kinds().keySet().stream().filter(name -> !name.matches("laps-(spatial|mixed)-range"));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aDefaultSolveEndsWhereOneFromTheTruthDoes(String kind) {
        for (int seed = 1; seed <= 2; seed++) {
            Drive drive = Objects.requireNonNull(StartStudy.kinds().get(kind)).apply(seed);
            Summary found = LevenbergMarquardt.withDefaults()
                    .solve(drive.graph, drive.guess)
                    .summary();
            Summary reference = StartStudy.reference(drive);
            assertTrue(StartStudy.reaches(found, reference), found.brief() + " against " + reference.brief());
        }
    }
}
