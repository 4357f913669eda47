package org.sgal.benchmarks.studies;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.atan;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.hypot;
import static java.lang.Math.log;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Thirty problems of Moré, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981). Their other five
 * are Wood's function, three that NIST's set has too, and Osborne 2, which needs a table of data.
 */
final class ClassicProblems {
    /** One residual, counted from 1 as in the paper. */
    interface Row {
        double at(double[] x, int i);
    }

    /** A problem with its lowest chi2 and its standard initial guess. */
    @SuppressWarnings("ArrayRecordComponent")
    record Problem(String name, int rows, double minimum, double[] guess, Row row) {}

    private static final double[] BARD = {
        0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39
    };
    private static final double[] PARABOLA = vector(10, j -> j / 11.0 * (j / 11.0 - 1));

    static final List<Problem> ALL = List.of(
            new Problem("Rosenbrock", 2, 0, of(-1.2, 1), ClassicProblems::rosenbrock),
            new Problem(
                    "Freudenstein-Roth",
                    2,
                    0,
                    of(0.5, -2),
                    (x, i) -> i == 1
                            ? -13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1]
                            : -29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1]),
            new Problem(
                    "Powell badly scaled",
                    2,
                    0,
                    of(0, 1),
                    (x, i) -> i == 1 ? 1e4 * x[0] * x[1] - 1 : exp(-x[0]) + exp(-x[1]) - 1.0001),
            new Problem(
                    "Brown badly scaled",
                    3,
                    0,
                    of(1, 1),
                    (x, i) -> i == 1 ? x[0] - 1e6 : i == 2 ? x[1] - 2e-6 : x[0] * x[1] - 2),
            new Problem("Beale", 3, 0, of(1, 1), (x, i) -> 3 * (1 - pow(0.5, i)) - x[0] * (1 - pow(x[1], i))),
            new Problem(
                    "Jennrich-Sampson", 10, 124.362, of(0.3, 0.4), (x, i) -> 2 + 2 * i - exp(i * x[0]) - exp(i * x[1])),
            new Problem("Helical valley", 3, 0, of(-1, 0, 0), (x, i) -> switch (i) {
                case 1 -> 10 * (x[2] - 10 * (atan(x[1] / x[0]) / (2 * PI) + (x[0] < 0 ? 0.5 : 0)));
                case 2 -> 10 * (hypot(x[0], x[1]) - 1);
                default -> x[2];
            }),
            new Problem(
                    "Bard",
                    15,
                    8.21487e-3,
                    of(1, 1, 1),
                    (x, i) -> BARD[i - 1] - x[0] - i / ((16 - i) * x[1] + Math.min(i, 16 - i) * x[2])),
            new Problem("Gaussian", 15, 1.12793e-8, of(0.4, 1, 0), (x, i) -> {
                double t = (8 - i) / 2.0;
                return x[0] * exp(-x[1] * square(t - x[2]) / 2) - Math.rint(1e4 * exp(-t * t / 2) / sqrt(2 * PI)) / 1e4;
            }),
            new Problem(
                    "Gulf",
                    10,
                    0,
                    of(5, 2.5, 0.15),
                    (x, i) -> exp(-pow(abs(25 + pow(-50 * log(i / 100.0), 2.0 / 3) - x[1]), x[2]) / x[0]) - i / 100.0),
            new Problem(
                    "Box",
                    10,
                    0,
                    of(0, 10, 20),
                    (x, i) -> exp(-0.1 * i * x[0]) - exp(-0.1 * i * x[1]) - x[2] * (exp(-0.1 * i) - exp(-i))),
            new Problem("Powell singular", 4, 0, of(3, -1, 0, 1), ClassicProblems::powell),
            new Problem(
                    "Brown-Dennis",
                    20,
                    85822.2,
                    of(25, 5, -5, -1),
                    (x, i) -> square(x[0] + i / 5.0 * x[1] - exp(i / 5.0))
                            + square(x[2] + x[3] * sin(i / 5.0) - cos(i / 5.0))),
            new Problem("Biggs EXP6", 13, 0, of(1, 2, 1, 1, 1, 1), (x, i) -> {
                double t = 0.1 * i;
                return x[2] * exp(-t * x[0])
                        - x[3] * exp(-t * x[1])
                        + x[5] * exp(-t * x[4])
                        - exp(-t)
                        + 5 * exp(-10 * t)
                        - 3 * exp(-4 * t);
            }),
            new Problem("Watson", 31, 1.39976e-6, new double[9], (x, i) -> switch (i) {
                case 30 -> x[0];
                case 31 -> x[1] - x[0] * x[0] - 1;
                default ->
                    sum(2, 9, j -> (j - 1) * x[j - 1] * pow(i / 29.0, j - 2))
                            - square(sum(1, 9, j -> x[j - 1] * pow(i / 29.0, j - 1)))
                            - 1;
            }),
            new Problem(
                    "Extended Rosenbrock", 10, 0, vector(10, j -> j % 2 == 1 ? -1.2 : 1), ClassicProblems::rosenbrock),
            new Problem("Extended Powell", 12, 0, vector(12, j -> of(1, 3, -1, 0)[j % 4]), ClassicProblems::powell),
            new Problem(
                    "Penalty I",
                    11,
                    7.08765e-5,
                    vector(10, j -> j),
                    (x, i) -> i <= 10 ? sqrt(1e-5) * (x[i - 1] - 1) : sum(1, 10, j -> square(x[j - 1])) - 0.25),
            new Problem("Penalty II", 20, 2.93660e-4, vector(10, _ -> 0.5), ClassicProblems::penalty),
            new Problem(
                    "Variably dimensioned",
                    12,
                    0,
                    vector(10, j -> 1 - j / 10.0),
                    (x, i) -> i <= 10 ? x[i - 1] - 1 : pow(sum(1, 10, j -> j * (x[j - 1] - 1)), i - 10)),
            new Problem(
                    "Trigonometric",
                    10,
                    0,
                    vector(10, _ -> 0.1),
                    (x, i) -> 10 - sum(1, 10, j -> cos(x[j - 1])) + i * (1 - cos(x[i - 1])) - sin(x[i - 1])),
            new Problem(
                    "Brown almost linear",
                    10,
                    0,
                    vector(10, _ -> 0.5),
                    (x, i) -> i < 10
                            ? x[i - 1] + sum(1, 10, j -> x[j - 1]) - 11
                            : Arrays.stream(x).reduce(1, (a, b) -> a * b) - 1),
            new Problem(
                    "Boundary value",
                    10,
                    0,
                    PARABOLA,
                    (x, i) -> 2 * x[i - 1] - entry(x, i - 1) - entry(x, i + 1) + pow(x[i - 1] + i / 11.0 + 1, 3) / 242),
            new Problem(
                    "Integral equation",
                    10,
                    0,
                    PARABOLA,
                    (x, i) -> x[i - 1]
                            + sum(
                                            1,
                                            10,
                                            j -> Math.min(i, j)
                                                    / 11.0
                                                    * (1 - Math.max(i, j) / 11.0)
                                                    * pow(x[j - 1] + j / 11.0 + 1, 3))
                                    / 22),
            new Problem(
                    "Broyden tridiagonal",
                    10,
                    0,
                    vector(10, _ -> -1),
                    (x, i) -> (3 - 2 * x[i - 1]) * x[i - 1] - entry(x, i - 1) - 2 * entry(x, i + 1) + 1),
            new Problem(
                    "Broyden banded",
                    10,
                    0,
                    vector(10, _ -> -1),
                    (x, i) -> x[i - 1] * (2 + 5 * square(x[i - 1]))
                            + 1
                            - sum(i - 5, i + 1, j -> j == i ? 0 : entry(x, j) * (1 + entry(x, j)))),
            new Problem(
                    "Linear, full rank",
                    10,
                    5,
                    vector(5, _ -> 1),
                    (x, i) -> entry(x, i) - 0.2 * sum(1, 5, j -> x[j - 1]) - 1),
            new Problem(
                    "Linear, rank 1", 10, 15.0 / 7, vector(5, _ -> 1), (x, i) -> i * sum(1, 5, j -> j * x[j - 1]) - 1),
            new Problem(
                    "Linear, zero columns",
                    10,
                    62.0 / 17,
                    vector(5, _ -> 1),
                    (x, i) -> i == 10 ? -1 : (i - 1) * sum(2, 4, j -> j * x[j - 1]) - 1),
            new Problem(
                    "Chebyquad",
                    8,
                    3.51687e-3,
                    vector(8, j -> j / 9.0),
                    (x, i) ->
                            sum(1, 8, j -> chebyshev(i, 2 * x[j - 1] - 1)) / 8 + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0)));

    private ClassicProblems() {}

    private static double rosenbrock(double[] x, int i) {
        return i % 2 == 1 ? 10 * (x[i] - square(x[i - 1])) : 1 - x[i - 2];
    }

    private static double powell(double[] x, int i) {
        int k = (i - 1) / 4 * 4;
        return switch (i % 4) {
            case 1 -> x[k] + 10 * x[k + 1];
            case 2 -> sqrt(5) * (x[k + 2] - x[k + 3]);
            case 3 -> square(x[k + 1] - 2 * x[k + 2]);
            default -> sqrt(10) * square(x[k] - x[k + 3]);
        };
    }

    private static double penalty(double[] x, int i) {
        if (i == 1 || i == 20) {
            return i == 1 ? x[0] - 0.2 : sum(1, 10, j -> (11 - j) * square(x[j - 1])) - 1;
        }
        return sqrt(1e-5)
                * (i <= 10
                        ? exp(x[i - 1] / 10) + exp(x[i - 2] / 10) - exp(i / 10.0) - exp((i - 1) / 10.0)
                        : exp(x[i - 10] / 10) - exp(-0.1));
    }

    private static double chebyshev(int degree, double t) {
        double previous = 1, value = t;
        for (int k = 1; k < degree; k++) {
            double next = 2 * t * value - previous;
            previous = value;
            value = next;
        }
        return value;
    }

    /** The entry counted from 1, or zero outside the vector. */
    private static double entry(double[] x, int j) {
        return j >= 1 && j <= x.length ? x[j - 1] : 0;
    }

    private static double sum(int first, int last, IntToDoubleFunction term) {
        return IntStream.rangeClosed(first, last).mapToDouble(term).sum();
    }

    private static double[] vector(int size, IntToDoubleFunction entry) {
        return IntStream.rangeClosed(1, size).mapToDouble(entry).toArray();
    }

    private static double[] of(double... entries) {
        return entries;
    }

    private static double square(double value) {
        return value * value;
    }
}
