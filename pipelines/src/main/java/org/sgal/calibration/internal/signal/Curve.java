package org.sgal.calibration.internal.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A trajectory as a smooth function of time, by local cubic regression. Plain interpolation is less noisy between
 * samples than at them, which pulls a fitted clock offset towards the midpoints.
 */
public final class Curve {
    /** Poses are thinned to one in this time. */
    public static final double THIN_SECONDS = 0.05;

    /** The kernel's standard deviation. It keeps 99 % of a motion at 3 Hz. */
    private static final double MIN_WIDTH = 0.025;
    /** From this width on, the noise of the curve hardly depends on the phase between samples. */
    private static final double WIDTH_IN_STEPS = 0.9;

    private static final double REACH_IN_WIDTHS = 4;
    private static final int TERMS = 4;

    /** Between samples that are further apart, interpolation cuts the corners of a motion. */
    public static final double SLOW_SECONDS = 0.125;

    /** The integral of the squared equivalent kernel, {@code (3 − x²) φ(x) / 2}. */
    private static final double KERNEL_SQUARES = 27 / (32 * Math.sqrt(Math.PI));

    private final Track track;

    public Curve(Track track) {
        this.track = track;
    }

    /** A trajectory's own poses, or smoothed ones at 20 Hz if it has more than 40 a second. */
    public static Track thinned(Signal log) {
        Track track = log.clean();
        if (log.times().spacing() >= MIN_WIDTH) {
            return track.withoutDuplicates();
        }
        SampleTimes times = track.times();
        Curve curve = new Curve(track);
        List<SGal3> frames = new ArrayList<>();
        DoubleStream.Builder stamps = DoubleStream.builder();
        double next = times.start();
        for (int k = 0; k < times.size(); k++) {
            SGal3 pose = times.at(k) >= next ? curve.at(times.at(k)) : null;
            if (pose != null) {
                frames.add(pose);
                stamps.add(times.at(k));
                next = times.at(k) + THIN_SECONDS - times.spacing() / 2;
            }
        }
        return frames.size() < Signal.MIN_SAMPLES
                ? track
                : new Track(new SampleTimes(stamps.build().toArray()), frames.toArray(SGal3[]::new), track.spikes());
    }

    /** The fraction by which the curve shortens a track's moves. It matters only where samples are slow beside the motion. */
    public static double shrinkage(Track track) {
        SampleTimes times = track.times();
        Curve curve = new Curve(track);
        double products = 0, squares = 0;
        for (int k = 0; k + 2 < times.size() && times.spacing() > SLOW_SECONDS; k++) {
            SGal3 from = curve.at(times.at(k)), to = curve.at(times.at(k + 2));
            if (from != null && to != null) {
                Vector3 move = to.position().minus(from.position());
                products += move.dot(
                        track.frame(k + 2).position().minus(track.frame(k).position()));
                squares += move.dot(move);
            }
        }
        return squares > 0 ? Math.max(0, products / squares - 1) : 0;
    }

    /** The fraction of the samples' white variance that is left in the curve. */
    public static double varianceFraction(double spacing) {
        return KERNEL_SQUARES * spacing / width(spacing);
    }

    /** The pose, or null unless there are two samples on each side with no gap among them. */
    public @Nullable SGal3 at(double time) {
        SampleTimes times = track.times();
        int k = times.interval(time), first = k - 1, last = k + 2;
        if (!times.joined(first, last)) {
            return null;
        }
        double width = width(Math.max(times.spacing(), (times.at(last) - times.at(first)) / 3));
        double reach = REACH_IN_WIDTHS * width;
        while (times.joined(first - 1, k) && time - times.at(first - 1) < reach) {
            first--;
        }
        while (times.joined(k, last + 1) && times.at(last + 1) - time < reach) {
            last++;
        }
        double[] weights = weights(first, last, time, width);
        SGal3 centre = track.frame(k);
        SO3 attitude = centre.rotation();
        Vector3 origin = centre.position(), moved = Vector3.ZERO, turned = Vector3.ZERO;
        for (int sample = first; sample <= last; sample++) {
            SGal3 pose = track.frame(sample);
            moved = moved.plus(pose.position().minus(origin).times(weights[sample - first]));
            turned = turned.plus(attitude.between(pose.rotation()).log().times(weights[sample - first]));
        }
        return SGal3.ofPose(attitude.compose(SO3.exp(turned)), origin.plus(moved));
    }

    private static double width(double step) {
        return Math.max(MIN_WIDTH, WIDTH_IN_STEPS * step);
    }

    /** Each sample's fraction in the value of the cubic at this time. */
    private double[] weights(int first, int last, double time, double width) {
        double[] weights = new double[last - first + 1], moments = new double[2 * TERMS - 1];
        for (int k = 0; k < weights.length; k++) {
            double x = (track.times().at(first + k) - time) / width, term = Math.exp(-x * x / 2);
            weights[k] = term;
            for (int power = 0; power < moments.length; power++, term *= x) {
                moments[power] += term;
            }
        }
        DMatrixRMaj normal = CommonOps_DDRM.diag(0, 1e-12, 1e-9, 1e-9);
        for (int k = 0; k < TERMS * TERMS; k++) {
            normal.data[k] += moments[k / TERMS + k % TERMS];
        }
        CommonOps_DDRM.invert(normal);
        double[] c = normal.data;
        for (int k = 0; k < weights.length; k++) {
            double x = (track.times().at(first + k) - time) / width;
            weights[k] *= c[0] + x * (c[1] + x * (c[2] + x * c[3]));
        }
        return weights;
    }
}
