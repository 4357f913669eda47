package org.sgal.benchmarks.studies;

import static java.lang.Math.PI;
import static java.lang.Math.atan2;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One file of NIST's reference data for nonlinear regression, in the copy that Ceres Solver distributes.
 *
 * @param parameters for each, two initial guesses, the certified value and its standard deviation
 * @param observations for each, the response and the predictors
 */
record NistProblem(String name, List<double[]> parameters, List<double[]> observations) {
    static NistProblem read(Path file) throws IOException {
        List<double[]> parameters = new ArrayList<>(), observations = new ArrayList<>();
        boolean inData = false;
        for (String line : Files.readAllLines(file)) {
            if (inData && !line.isBlank()) {
                observations.add(numbers(line));
            } else if (line.matches("\\s*b\\d+\\s*=.*")) {
                parameters.add(numbers(line.substring(line.indexOf('=') + 1)));
            }
            inData |= line.matches("Data:\\s+y\\s+x.*");
        }
        return new NistProblem(file.toFile().getName().replace(".dat", ""), parameters, observations);
    }

    /** One column of the table of parameters. */
    double[] column(int index) {
        return parameters.stream().mapToDouble(row -> row[index]).toArray();
    }

    /** The model minus the response, for an observation counted from 1. */
    double error(double[] b, int i) {
        double[] row = observations.get(i - 1);
        return name.equals("Nelson")
                ? b[0] - b[1] * row[1] * exp(-b[2] * row[2]) - Math.log(row[0])
                : model(b, row[1]) - row[0];
    }

    private double model(double[] b, double x) {
        return switch (name) {
            case "Bennett5" -> b[0] * pow(b[1] + x, -1 / b[2]);
            case "BoxBOD", "Misra1a" -> b[0] * (1 - exp(-b[1] * x));
            case "Chwirut1", "Chwirut2" -> exp(-b[0] * x) / (b[1] + b[2] * x);
            case "DanWood" -> b[0] * pow(x, b[1]);
            case "ENSO" -> b[0] + wave(b[1], b[2], x / 12) + wave(b[4], b[5], x / b[3]) + wave(b[7], b[8], x / b[6]);
            case "Eckerle4" -> b[0] / b[1] * exp(-0.5 * pow((x - b[2]) / b[1], 2));
            case "Gauss1", "Gauss2", "Gauss3" ->
                b[0] * exp(-b[1] * x) + b[2] * exp(-pow((x - b[3]) / b[4], 2)) + b[5] * exp(-pow((x - b[6]) / b[7], 2));
            case "Hahn1", "Thurber" -> polynomial(x, b[0], b[1], b[2], b[3]) / polynomial(x, 1, b[4], b[5], b[6]);
            case "Kirby2" -> polynomial(x, b[0], b[1], b[2]) / polynomial(x, 1, b[3], b[4]);
            case "Lanczos1", "Lanczos2", "Lanczos3" ->
                b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);
            case "MGH09" -> b[0] * polynomial(x, 0, b[1], 1) / polynomial(x, b[3], b[2], 1);
            case "MGH10" -> b[0] * exp(b[1] / (x + b[2]));
            case "MGH17" -> b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]);
            case "Misra1b" -> b[0] * (1 - pow(1 + b[1] * x / 2, -2));
            case "Misra1c" -> b[0] * (1 - pow(1 + 2 * b[1] * x, -0.5));
            case "Misra1d" -> b[0] * b[1] * x / (1 + b[1] * x);
            case "Rat42" -> b[0] / (1 + exp(b[1] - b[2] * x));
            case "Rat43" -> b[0] / pow(1 + exp(b[1] - b[2] * x), 1 / b[3]);
            // This copy certifies b1 for the arctangent of two arguments.
            case "Roszman1" -> b[0] - b[1] * x - atan2(b[2], x - b[3]) / PI;
            default -> throw new IllegalArgumentException("no model is known for " + name);
        };
    }

    private static double wave(double cosine, double sine, double turns) {
        return cosine * cos(2 * PI * turns) + sine * sin(2 * PI * turns);
    }

    private static double polynomial(double x, double... coefficients) {
        double value = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            value = value * x + coefficients[k];
        }
        return value;
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.strip().split("\\s+", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
