package org.sgal.benchmarks.versus;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One figure, measured once in each round. */
public final class Sample {
    private final List<Double> values = new ArrayList<>();

    public void add(double value) {
        values.add(value);
    }

    public double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** Round by round, so that a slow spell of the machine cancels. */
    public Sample over(Sample other) {
        Sample ratio = new Sample();
        for (int round = 0; round < values.size(); round++) {
            ratio.add(values.get(round) / other.values.get(round));
        }
        return ratio;
    }

    Sample times(double factor) {
        Sample product = new Sample();
        values.forEach(value -> product.add(factor * value));
        return product;
    }

    public static Sample geometricMean(List<Sample> samples) {
        Sample mean = new Sample();
        for (int round = 0; round < samples.get(0).values.size(); round++) {
            double logs = 0;
            for (Sample sample : samples) {
                logs += Math.log(sample.values.get(round));
            }
            mean.add(Math.exp(logs / samples.size()));
        }
        return mean;
    }

    /** The median, with the least and the greatest value. */
    public String spread() {
        var range = values.stream().mapToDouble(value -> value).summaryStatistics();
        return String.format(Locale.ROOT, "%.2f (%.2f to %.2f)", median(), range.getMin(), range.getMax());
    }

    public String scaled(double factor, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", factor * median());
    }
}
