package org.sgal.calibration.internal.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The way from a sensor's times to the body's.
 *
 * @param offset the seconds in {@code t_body = t_sensor + offset} at the pivot
 * @param rate how fast the offset grows
 * @param pivot a time of the sensor
 * @param steps in order of time
 */
public record Clock(double offset, double rate, double pivot, List<Step> steps) {
    public static final Clock SAME = of(0);

    /** How near to a step a sample may lie on its wrong side. */
    private static final double STEP_MARGIN = 0.75;

    /** At this time of the sensor, the offset changes by so many seconds. */
    public record Step(double at, double size) {}

    public static Clock of(double offset) {
        return new Clock(offset, 0, 0, List.of());
    }

    public double offsetAt(double time) {
        double sum = offset + rate * (time - pivot);
        for (Step step : steps) {
            sum += side(step, time) * step.size;
        }
        return sum;
    }

    public double toBody(double time) {
        return time + offsetAt(time);
    }

    /** Whether no step is near. */
    public boolean isUnambiguous(double time) {
        for (Step step : steps) {
            if (Math.abs(time - step.at) < STEP_MARGIN + Math.abs(step.size)) return false;
        }
        return true;
    }

    /** The derivatives of the offset at a time by the rate and by each step's size. */
    public double[] basis(double time) {
        double[] basis = new double[1 + steps.size()];
        Arrays.setAll(basis, k -> k == 0 ? time - pivot : side(steps.get(k - 1), time));
        return basis;
    }

    /** With this offset, and with changes to the rate and the sizes in the order of {@link #basis}. */
    public Clock changed(double newOffset, double[] changes) {
        List<Step> others = IntStream.range(0, steps.size())
                .mapToObj(k -> new Step(steps.get(k).at, steps.get(k).size + changes[k + 1]))
                .toList();
        return new Clock(newOffset, rate + changes[0], pivot, others);
    }

    /** From the body's times to the sensor's. */
    public Clock inverse() {
        List<Step> back = steps.stream()
                .map(step -> new Step(toBody(step.at) + step.size / 2, -step.size / (1 + rate)))
                .toList();
        return new Clock(-offset, -rate / (1 + rate), pivot + offset, back);
    }

    /** This clock and then another. Steps at one time become one. */
    public Clock then(Clock next) {
        List<Step> all = new ArrayList<>(steps);
        Clock back = inverse();
        for (Step step : next.steps) {
            Step own = new Step(back.toBody(step.at), step.size);
            int twin = IntStream.range(0, all.size())
                    .filter(k -> Math.abs(all.get(k).at - own.at) < STEP_MARGIN + Math.abs(own.size))
                    .findFirst()
                    .orElse(-1);
            if (twin < 0) {
                all.add(own);
            } else {
                all.set(twin, new Step(all.get(twin).at, all.get(twin).size + own.size));
            }
        }
        all.sort(Comparator.comparingDouble(Step::at));
        return new Clock(
                offset + next.offsetAt(pivot + offset), rate + next.rate + rate * next.rate, pivot, List.copyOf(all));
    }

    /** The middle of the longest part of a span between steps. */
    public double middle(double from, double to) {
        double start = from, longest = -1, middle = from;
        for (int k = 0; k <= steps.size(); k++) {
            double end = k < steps.size() ? Math.max(from, Math.min(to, steps.get(k).at)) : to;
            if (end - start > longest) {
                longest = end - start;
                middle = (start + end) / 2;
            }
            start = end;
        }
        return middle;
    }

    private int side(Step step, double time) {
        return (time > step.at ? 1 : 0) - (pivot > step.at ? 1 : 0);
    }
}
