package org.sgal.graph;

import java.util.function.DoubleUnaryOperator;

/** The functions of a user's own {@link Loss}. */
record CustomLoss(String name, DoubleUnaryOperator cost, DoubleUnaryOperator weight) {
    /** The relative step, and the relative tolerance, of the check that the weight is the cost's derivative. */
    private static final double STEP = 1e-3;

    /** Checks the functions from s = 0.001 to 10,000. A wrong derivative would move the optimum with no warning. */
    static CustomLoss checked(String name, DoubleUnaryOperator cost, DoubleUnaryOperator weight) {
        CustomLoss loss = new CustomLoss(name, cost, weight);
        double atZero = loss.costAt(0), largest = loss.weightAt(0);
        if (atZero > Math.ulp(1 / STEP)) {
            throw loss.refusal("has the cost " + atZero + " at s = 0; subtract that constant");
        }
        for (double s = 1e-3; s <= 1e4; s *= 1.5) {
            double below = s * (1 - STEP), above = s * (1 + STEP);
            double slope = (loss.costAt(above) - loss.costAt(below)) / (above - below);
            // By the mean value theorem the slope lies between the weights at the ends, also across a kink.
            double first = loss.weightAt(below), last = loss.weightAt(above);
            largest = Math.max(largest, Math.max(first, last));
            double tolerance = STEP * (Math.max(first, last) + STEP * largest);
            if (slope < Math.min(first, last) - tolerance || slope > Math.max(first, last) + tolerance) {
                throw loss.refusal(
                        "has the weight " + loss.weightAt(s) + " at s = " + s + ", where its cost has the slope "
                                + slope + "; the weight must be the derivative by s, the squared error");
            }
        }
        return loss;
    }

    double costAt(double s) {
        return valid("cost", cost.applyAsDouble(s), s);
    }

    double weightAt(double s) {
        return valid("weight", weight.applyAsDouble(s), s);
    }

    private double valid(String what, double value, double s) {
        if (Double.isFinite(s) && !(value >= 0 && Double.isFinite(value))) {
            throw refusal("has the " + what + " " + value + " at s = " + s + "; it must be finite and not negative");
        }
        return value;
    }

    private IllegalArgumentException refusal(String problem) {
        return new IllegalArgumentException("the loss " + name + " " + problem);
    }
}
