package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.List;

/** Each questioned member of a map, and each cluster of them, against what the rest of the map predicts. */
final class CrossCheck {
    /** The factors that must go, and whether the worst of them is a whole cluster. */
    record Verdict(List<Integer> factors, boolean blamesGroup) {}

    private record Test(List<Integer> factors, int reference, Innovation innovation) {
        Group group(Odds odds) {
            return new Group(factors, odds.of(reference, innovation));
        }

        double excess(Odds odds) {
            return odds.excess(reference, innovation);
        }
    }

    private final List<Test> singles = new ArrayList<>();
    private final List<Test> clusters = new ArrayList<>();

    /** Whether a factor is in a cluster that another stands for. */
    private final boolean[] follows;

    CrossCheck(LeaveOut leaveOut, List<List<LoopClosure>> allClusters, boolean[] members, boolean[] trusted) {
        follows = new boolean[members.length];
        Test[] byFactor = new Test[members.length];
        for (int f = 0; f < members.length; f++) {
            if (members[f] && !trusted[f]) {
                byFactor[f] = new Test(List.of(f), f, leaveOut.of(f));
                singles.add(byFactor[f]);
            }
        }
        for (List<LoopClosure> cluster : allClusters) {
            List<LoopClosure> present =
                    cluster.stream().filter(closure -> members[closure.factor]).toList();
            if (present.size() == 1) {
                clusters.add(byFactor[present.get(0).factor]);
            } else if (present.size() > 1) {
                LoopClosure middle = present.get(present.size() / 2);
                present.forEach(closure -> follows[closure.factor] = closure.factor != middle.factor);
                clusters.add(new Test(LoopClosure.factors(present), middle.factor, offset(leaveOut, present, middle)));
            }
        }
    }

    /** Those that fail their gate, and by at least this fraction of the worst failure: that may explain the others. */
    Verdict worst(Odds odds, double fraction) {
        double single = highestExcess(singles, odds), cluster = highestExcess(clusters, odds);
        double bar = Math.max(1, Math.max(single, cluster) / fraction);
        List<Integer> failed = new ArrayList<>();
        for (List<Test> tests : List.of(singles, clusters)) {
            tests.stream().filter(test -> test.excess(odds) > bar).forEach(test -> failed.addAll(test.factors));
        }
        return new Verdict(failed, cluster > Math.max(1, single));
    }

    /** Fits the laws of true errors to the members. */
    void teach(Odds odds) {
        singles.forEach(test -> odds.observe(test.reference, test.innovation, !follows[test.reference]));
        odds.fitLaws();
    }

    /** The clusters that bend the map although the odds for them are not decisive. */
    List<Group> suspects(Odds odds) {
        return clusters.stream()
                .filter(test -> odds.bends(test.reference, test.innovation))
                .map(test -> test.group(odds))
                .filter(group -> group.odds() < Odds.DECISIVE)
                .toList();
    }

    /** The clusters with their odds. */
    List<Group> groups(Odds odds) {
        return clusters.stream().map(test -> test.group(odds)).toList();
    }

    /** Over many laps the least bias of the odometry adds up to a contradiction, so one lap must show it too. */
    private static Innovation offset(LeaveOut leaveOut, List<LoopClosure> cluster, LoopClosure middle) {
        Innovation whole = leaveOut.of(cluster, middle);
        List<LoopClosure> lap = cluster.stream().filter(middle::overlaps).toList();
        double lapChi2 = lap.size() < cluster.size() ? leaveOut.of(lap, middle).chi2() : whole.chi2();
        return lapChi2 < whole.chi2() ? new Innovation(lapChi2, whole.vagueness()) : whole;
    }

    private static double highestExcess(List<Test> tests, Odds odds) {
        return tests.stream()
                .mapToDouble(test -> test.excess(odds))
                .filter(excess -> !Double.isNaN(excess))
                .max()
                .orElse(0);
    }
}
