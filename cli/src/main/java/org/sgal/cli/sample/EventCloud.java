package org.sgal.cli.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.sgal.lie.Event;
import org.sgal.lie.SGal3Gaussian;

/** One event as many draws of an uncertain frame place it. */
public record EventCloud(double timeSigma, Event nominal, List<Event> samples) {
    public static EventCloud draw(
            SGal3Gaussian frame, double timeSigma, Event event, int count, RandomGenerator random) {
        List<Event> samples = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            samples.add(frame.sample(random).act(event));
        }
        return new EventCloud(timeSigma, frame.mean().act(event), samples);
    }

    /** The mean of x, y, z and t. */
    public double[] mean() {
        double[] mean = new double[4];
        for (Event sample : samples) {
            double[] at = coordinates(sample);
            for (int i = 0; i < 4; i++) {
                mean[i] += at[i] / samples.size();
            }
        }
        return mean;
    }

    /** The sample covariance of x, y, z and t. */
    public double[][] covariance() {
        double[] mean = mean();
        double[][] covariance = new double[4][4];
        for (Event sample : samples) {
            double[] at = coordinates(sample);
            for (int i = 0; i < 4; i++) {
                for (int j = 0; j < 4; j++) {
                    covariance[i][j] += (at[i] - mean[i]) * (at[j] - mean[j]) / (samples.size() - 1);
                }
            }
        }
        return covariance;
    }

    public static double[] coordinates(Event event) {
        return new double[] {
            event.position().x(), event.position().y(), event.position().z(), event.time()
        };
    }
}
