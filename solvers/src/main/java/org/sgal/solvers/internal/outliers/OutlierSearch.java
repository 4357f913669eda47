package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.solvers.OutlierCode;
import org.sgal.solvers.Phase;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;

/** Runs the steps that the package comment lists. */
public final class OutlierSearch {
    private OutlierSearch() {}

    /**
     * Classifies each factor as an inlier or an outlier.
     *
     * @param trust selects the factors that are never tested; null selects the odometry and the priors
     */
    public static Classification classify(
            Problem whole,
            @Nullable Predicate<Factor> trust,
            MinimizerOptions settings,
            Workers workers,
            Stopwatch stopwatch) {
        stopwatch.enter(Phase.INITIALIZATION);
        KeyOrder order = new KeyOrder(whole);
        boolean[] trusted = trust == null ? order.trustedByDefault() : new boolean[whole.factorCount()];
        for (int f = 0; trust != null && f < trusted.length; f++) {
            trusted[f] = trust.test(whole.factor(f));
        }
        HypothesisTest test = new HypothesisTest(whole, trusted);
        InlierSet inliers = new InlierSet(whole, trusted, test, settings, workers, stopwatch);

        List<List<LoopClosure>> clusters = ClosureClusters.find(inliers, order, test);
        test.setClusters(clusters);
        OutlierRemoval removal = new OutlierRemoval(inliers, test, clusters);
        ForwardSearch search = new ForwardSearch(clusters, inliers, test, removal);
        search.run();
        List<Ambiguity> ambiguities = new AlternativeSearch(inliers, test, removal, search).run();

        boolean[] kept = inliers.snapshot().inliers();
        if (!inliers.canContinue()) {
            Arrays.fill(kept, true);
            return new Classification(kept, inliers.state(), false, inliers.status(), false, List.of());
        }
        List<Finding> findings = new ArrayList<>();
        long rejected = countFalse(kept), tested = countFalse(trusted);
        if (rejected > 1 && 2 * rejected > tested) {
            String message = rejected + " of the " + tested + " factors that were not trusted were rejected;"
                    + " if they are correct, the odometry is wrong or its noise is understated";
            findings.add(Finding.of(OutlierCode.MAJORITY_REJECTED, message)
                    .with("count", rejected)
                    .with("tested", tested));
        }
        ambiguities.forEach(ambiguity -> findings.add(ambiguity.toFinding(whole)));
        return new Classification(kept, inliers.state(), true, inliers.status(), !ambiguities.isEmpty(), findings);
    }

    private static long countFalse(boolean[] flags) {
        return IntStream.range(0, flags.length).filter(f -> !flags[f]).count();
    }
}
