package org.sgal.solvers.internal.outliers;

import gnu.trove.list.array.TIntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/**
 * The odds that a measurement is true. A true one's error follows an {@link ErrorLaw}, and a false one's is that of a
 * measurement taken at some other place. Both are estimated for each kind of factor; docs/outliers.md derives the rule.
 */
final class Odds {
    /** Odds of 100 to 1 settle a question. */
    static final double DECISIVE = Math.log(100);

    /** Cycles that miss by more than ten times the stated noise are false rather than noisy. */
    private static final double WIDEST_START = 100;

    private static final int MISPLACEMENTS = 256;

    private record Signature(Class<?> residual, int dimension, Object firstVariable) {}

    /** The questioned factors that share a signature. */
    private static final class Kind {
        final TIntArrayList factors = new TIntArrayList();
        final List<Innovation> observed = new ArrayList<>();
        final int dimension;

        /** The second moment of false errors. */
        final DMatrixRMaj falseMoment;

        /** The logarithm of the prior odds, for clusters of 1, of 2 or 3, of 4 to 7, and so on. */
        final double[] priors = new double[Integer.SIZE];

        ErrorLaw law = ErrorLaw.UNTESTED;

        /** That of the fitted law. */
        double reach;

        /** The number of independent groups that the law was fitted to. */
        int witnesses;

        /** The same for the errors observed since. */
        int independent;

        Kind(int dimension) {
            this.dimension = dimension;
            falseMoment = new DMatrixRMaj(dimension, dimension);
        }

        /** The law of a group that is unlike all witnesses. */
        ErrorLaw fallback() {
            return new ErrorLaw(Math.max(1, law.scale()), ErrorLaw.UNTESTED.freedom());
        }

        /** The logarithm of the chance that the next group follows one of the two laws, by the rule of succession. */
        double logShare(boolean fitted) {
            return Math.log((fitted ? witnesses + 1.0 : 1.0) / (witnesses + 2.0));
        }
    }

    private final Problem whole;
    private final Map<Signature, Kind> kinds = new HashMap<>();
    private final Kind[] kindOf;

    /** For each factor, the logarithm of how much more room a false error has than its noise, or NaN until needed. */
    private final double[] room;

    private final int[] clusterSize;

    Odds(Problem whole, boolean[] trusted) {
        this.whole = whole;
        kindOf = new Kind[trusted.length];
        room = new double[trusted.length];
        clusterSize = new int[trusted.length];
        Arrays.fill(clusterSize, 1);

        for (int f = 0; f < trusted.length; f++) {
            if (!trusted[f]) {
                Signature signature = new Signature(
                        whole.factor(f).residual().getClass(),
                        whole.factor(f).noise().dimension(),
                        whole.variables().key(whole.variable(f, 0)).type());
                kindOf[f] = kinds.computeIfAbsent(signature, any -> new Kind(any.dimension()));
                kindOf[f].factors.add(f);
            }
        }
    }

    /** The clusters' sizes tell which prior odds a factor has. */
    void knowClusters(List<List<LoopClosure>> clusters) {
        clusters.forEach(cluster -> cluster.forEach(closure -> clusterSize[closure.factor] = cluster.size()));
    }

    /** The logarithm of the odds for a factor, or for the group that it stands for. */
    double of(int f, Innovation innovation) {
        return prior(f) + evidence(f, innovation);
    }

    /** The same before anything is predicted. */
    double prior(int f) {
        return kindOf[f].priors[sizeClass(f)];
    }

    /** The logarithm of the likelihood ratio of true to false. */
    double evidence(int f, Innovation innovation) {
        Kind kind = kindOf[f];
        double chi2 = innovation.chi2(), vagueness = innovation.vagueness();
        return Math.max(
                atBest(f, vagueness, true) - kind.law.surprise(chi2, kind.dimension),
                atBest(f, vagueness, false) - kind.fallback().surprise(chi2, kind.dimension));
    }

    /**
     * The chi2 above which it counts as false: where the odds turn against it, but not within the law's core, and not
     * beyond the reach of true errors, since a near miss is false too.
     */
    double gate(int f, double vagueness) {
        Kind kind = kindOf[f];
        double evenOdds = Math.max(
                kind.law.chi2At(prior(f) + atBest(f, vagueness, true), kind.dimension),
                kind.fallback().chi2At(prior(f) + atBest(f, vagueness, false), kind.dimension));
        return kind.witnesses == 0
                ? widestCore(f)
                : Math.max(core(f), Math.min(evenOdds, Math.max(kind.reach, widestCore(f))));
    }

    /** The innovation's chi2 as a multiple of its gate. */
    double excess(int f, Innovation innovation) {
        return innovation.chi2() / gate(f, innovation.vagueness());
    }

    /** Whether the factor contradicts the rest, and the map gives way more than the factor does. */
    boolean bends(int f, Innovation innovation) {
        return innovation.chi2() > widestCore(f) && innovation.vagueness() > kindOf[f].dimension * Math.log(2);
    }

    /** The edge of the core at the stated noise, or at the fitted one if that is wider. */
    double widestCore(int f) {
        return kindOf[f].fallback().core(kindOf[f].dimension);
    }

    /** The edge of the fitted law's core. */
    double core(int f) {
        return kindOf[f].law.core(kindOf[f].dimension);
    }

    /** Takes the prior odds from each factor's chance of being true, by the rule of succession. A cluster counts once. */
    void estimatePriors(double[] chances) {
        for (Kind kind : kinds.values()) {
            double[] inFavour = new double[kind.priors.length], against = new double[kind.priors.length];
            for (int f : kind.factors.toArray()) {
                inFavour[sizeClass(f)] += chances[f] / clusterSize[f];
                against[sizeClass(f)] += (1 - chances[f]) / clusterSize[f];
            }
            Arrays.setAll(kind.priors, k -> Math.log((inFavour[k] + 1) / (against[k] + 1)));
        }
    }

    /** Measures the spread of false errors on a map, by giving factors the first variable of another. */
    void measureFalseErrors(double[] state) {
        FactorJacobian evaluator = new FactorJacobian(whole);
        for (Kind kind : kinds.values()) {
            Random random = new Random(1);
            kind.falseMoment.zero();
            for (int trial = 0; trial < MISPLACEMENTS; trial++) {
                int f = kind.factors.get(random.nextInt(kind.factors.size())), here = whole.variable(f, 0);
                int elsewhere = whole.variable(kind.factors.get(random.nextInt(kind.factors.size())), 0);
                if (whole.variables().components(elsewhere) != whole.variables().components(here)) {
                    continue;
                }
                double[] error = evaluator.error(f, v -> whole.variables().value(v == here ? elsewhere : v, state));
                DMatrixRMaj column = new DMatrixRMaj(Arrays.copyOf(error, kind.dimension));
                if (Double.isFinite(CommonOps_DDRM.dot(column, column))) {
                    CommonOps_DDRM.multAddTransB(1.0 / MISPLACEMENTS, column, column, kind.falseMoment);
                }
            }
        }
        Arrays.fill(room, Double.NaN);
    }

    /** Notes an error for the next estimate of the laws, unless its prediction is too vague to have tested it. */
    void observe(int f, Innovation innovation, boolean independent) {
        Kind kind = kindOf[f];
        if (Double.isFinite(innovation.chi2()) && innovation.vagueness() < 2 * room(f)) {
            kind.observed.add(innovation);
            kind.independent += independent ? 1 : 0;
        }
    }

    /** Takes the scales from the noted errors, of which three quarters may be false. */
    void guessLaws() {
        for (Kind kind : kinds.values()) {
            if (kind.observed.size() >= ErrorLaw.LEAST_ERRORS) {
                double[] chi2 = kind.observed.stream()
                        .mapToDouble(Innovation::chi2)
                        .sorted()
                        .toArray();
                ErrorLaw law = ErrorLaw.ofLowerQuartile(chi2[chi2.length / 4], kind.dimension);
                kind.law = law.scale() < WIDEST_START ? law : kind.law;
            }
            kind.observed.clear();
            kind.independent = 0;
        }
        Arrays.fill(room, Double.NaN);
    }

    /** Fits the laws to the noted errors, which are believed true. */
    void fitLaws() {
        for (Kind kind : kinds.values()) {
            if (kind.observed.size() >= ErrorLaw.LEAST_ERRORS) {
                kind.law = ErrorLaw.fit(kind.observed, kind.dimension);
                kind.reach = kind.law.reach(kind.dimension);
                kind.witnesses = kind.independent;
            }
            kind.observed.clear();
            kind.independent = 0;
        }
        Arrays.fill(room, Double.NaN);
    }

    private int sizeClass(int f) {
        return Integer.numberOfTrailingZeros(Integer.highestOneBit(clusterSize[f]));
    }

    /** The evidence if the error were of the usual size. */
    private double atBest(int f, double vagueness, boolean fitted) {
        Kind kind = kindOf[f];
        ErrorLaw law = fitted ? kind.law : kind.fallback();
        double narrowing = kind.dimension * Math.log(law.scale() / kind.law.scale()) / 2;
        // A false error has the prediction's own error in it too, so it never has less room than a true one.
        double volumes = Math.max(0, room(f) - narrowing - vagueness / 2);
        return kind.logShare(fitted) + volumes;
    }

    private double room(int f) {
        if (Double.isNaN(room[f])) {
            Kind kind = kindOf[f];
            DMatrixRMaj ratio = CommonOps_DDRM.identity(kind.dimension);
            CommonOps_DDRM.multAdd(
                    1 / kind.law.scale(), whole.factor(f).noise().information(), kind.falseMoment, ratio);
            room[f] = Innovation.logDeterminant(ratio) / 2;
        }
        return room[f];
    }
}
