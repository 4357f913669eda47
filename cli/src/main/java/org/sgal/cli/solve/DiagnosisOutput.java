package org.sgal.cli.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.solvers.ConnectedPart;
import org.sgal.solvers.Diagnosis;
import org.sgal.solvers.FactorFit;
import org.sgal.solvers.Summary;
import org.sgal.solvers.Unobservable;

/** A diagnosis in JSON and in words, for {@code check} and {@code solve}. */
public final class DiagnosisOutput {
    /** With ten or more degrees of freedom, rightly stated noise gives under a tenth of them once in 5,000 graphs. */
    private static final int FAR_UNDER = 10;

    private DiagnosisOutput() {}

    /** Says so if the optimum's chi2 is far under its degrees of freedom. The optimum itself is not in doubt. */
    public static Optional<Finding> overstatedNoise(Summary summary) {
        long expected = summary.diagnosis().degreesOfFreedom();
        if (!summary.converged() || expected < FAR_UNDER || summary.finalChi2() * FAR_UNDER >= expected) {
            return Optional.empty();
        }
        double factor = Math.sqrt(expected / summary.finalChi2());
        String size = Double.isFinite(factor) ? "about " + Text.significant(factor, 2) + " times " : "";
        return Optional.of(Finding.of(
                        CommandCode.NOISE_OVERSTATED,
                        "chi2 is far under its degrees of freedom, so the noise is overstated: the factors' sigmas,"
                                + " and with them those of the marginals, are " + size + "too large")
                .with("sigma_ratio", factor));
    }

    public static Json addTo(Json json, Diagnosis diagnosis) {
        List<Json> unobservable = new ArrayList<>();
        for (Unobservable free : diagnosis.unobservable()) {
            unobservable.add(new Json()
                    .put("variable", free.variable())
                    .put("part", Text.jsonName(free.part()))
                    .put("direction", free.direction()));
        }
        List<Json> parts = new ArrayList<>();
        List<Key<?>> anchors = new ArrayList<>();
        for (ConnectedPart part : diagnosis.parts()) {
            anchors.add(part.anchor());
            parts.add(new Json()
                    .put("variables", part.variables())
                    .put("anchor", part.anchor())
                    .put("held", part.held().count() > 0));
        }
        return json.put("unobservable", unobservable)
                .put("degrees_of_freedom", diagnosis.degreesOfFreedom())
                .put("anchors", anchors)
                .put("parts", parts)
                .put("worst_factors", json(diagnosis.worstFactors()));
    }

    static List<Json> json(List<FactorFit> fits) {
        List<Json> list = new ArrayList<>();
        for (FactorFit fit : fits) {
            list.add(new Json()
                    .put("factor", fit.index())
                    .put("keys", fit.factor().keys())
                    .put("chi2", fit.chi2()));
        }
        return list;
    }

    /** Such as {@code 2500 variables, anchored at 0}. */
    public static String words(ConnectedPart part) {
        return Text.count(part.variables(), "variable") + ", anchored at " + part.anchor()
                + (part.held().count() > 0 ? " (held, since nothing else ties the part to the world)" : "");
    }

    /** Such as {@code x3: velocity along (1, 0, 0)}. */
    public static String words(Unobservable free) {
        if (free.direction().size() == 1) {
            return free.toString();
        }
        var direction = new StringJoiner(", ", "(", ")");
        for (double component : free.direction()) {
            direction.add(Text.significant(Math.rint(component * 1000) / 1000, 3));
        }
        return free + (free.part() == Unobservable.Part.ROTATION ? " about " : " along ") + direction;
    }

    /** Such as {@code factor 7, Between[x0, x1], chi2 12.5}. */
    public static String words(FactorFit fit) {
        return "factor " + fit.index() + ", " + fit.factor() + ", chi2 " + Text.significant(fit.chi2(), 4);
    }
}
