package org.sgal.solvers.internal.diagnosis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.sgal.graph.Finding;
import org.sgal.graph.ImageMeasurement;
import org.sgal.graph.ImageMeasurement.View;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.problem.Problem;

/** Finds observations whose geometry is physically impossible, although their pixels may fit. */
public final class CameraCheck {
    private record Observation(int factor, Key<?> point, View view) {}

    private final Problem problem;
    private final List<Observation> observations = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();
    private final BitSet reported = new BitSet();
    private final Optional<Finding> failure;
    private final boolean pointInCamera;

    /** Checks a result, given the initial guess from which it came. */
    public CameraCheck(Problem problem, Values initial, Values result) {
        this.problem = problem;
        for (int f = 0; f < problem.factorCount(); f++) {
            if (problem.factor(f).residual() instanceof ImageMeasurement image) {
                Key<?> point = problem.factor(f).keys().get(image.pointVariable());
                observations.add(new Observation(f, point, view(f, result)));
            }
        }
        // Every pixel fits a point at the camera's centre, so a point with a false match can converge towards it.
        double nearest = Tolerances.FOUR_DIGITS * medianDistance();
        Optional<Finding> inside = points(
                SolverCode.POINT_IN_CAMERA,
                view -> view.distance() <= nearest,
                "at the centre of a camera, where any pixel fits",
                "remove false matches, use a robust loss, or triangulate a better initial guess");
        pointInCamera = inside.isPresent();
        // Turning the camera by 180° about its axis and negating both focal lengths leaves every pixel unchanged.
        List<Observation> negative = select(view -> view.focalLength() <= 0);
        Optional<Finding> focal = negative.stream().findFirst().map(first -> focalLength(first, negative.size()));
        // Some data sets state a negative focal length to flip an image axis. That is no failure of the solve.
        boolean flipped =
                negative.stream().anyMatch(seen -> view(seen.factor(), initial).focalLength() > 0);
        failure = inside.or(() -> focal.filter(any -> flipped));
        inside.ifPresent(findings::add);
        focal.ifPresent(findings::add);
        points(
                        SolverCode.POINT_BEHIND_CAMERA,
                        view -> !view.inFront() && view.distance() > nearest,
                        "behind a camera",
                        "do not use the position of such a point, or initialize it in front")
                .ifPresent(findings::add);
    }

    /** All findings, with any {@link #failure} first. */
    public List<Finding> findings() {
        return findings;
    }

    /** The finding that makes the solve a failure, if there is one. */
    public Optional<Finding> failure() {
        return failure;
    }

    /** Whether a point is at a camera's centre. Its derivatives are then so large that rounding removes all others. */
    public boolean hasPointInCamera() {
        return pointInCamera;
    }

    /** Whether a finding covers this factor. */
    public boolean covers(int f) {
        return reported.get(f);
    }

    private View view(int f, Values values) {
        List<?> arguments = problem.factor(f).keys().stream().map(values::get).toList();
        return ((ImageMeasurement) problem.factor(f).residual()).view(arguments);
    }

    private double medianDistance() {
        double[] distances = observations.stream()
                .mapToDouble(seen -> seen.view().distance())
                .sorted()
                .toArray();
        return distances.length == 0 ? 0 : distances[(distances.length - 1) / 2];
    }

    private List<Observation> select(Predicate<View> test) {
        List<Observation> selected =
                observations.stream().filter(seen -> test.test(seen.view())).toList();
        selected.forEach(seen -> reported.set(seen.factor()));
        return selected;
    }

    private Finding focalLength(Observation first, int count) {
        double length = first.view().focalLength();
        String text = String.format(
                Locale.ROOT,
                "has the focal length %.4g, which stands for an image that is upside down or mirrored; check the"
                        + " camera's initial roll about its axis, or fix its intrinsics",
                length);
        return Findings.aboutFactor(SolverCode.NEGATIVE_FOCAL_LENGTH, problem, first.factor(), text)
                .with("focal_length", length)
                .with("count", count);
    }

    private Optional<Finding> points(SolverCode code, Predicate<View> test, String place, String remedy) {
        List<Observation> selected = select(test);
        List<?> points = selected.stream().map(Observation::point).distinct().toList();
        return Findings.aboutPoints(code, points, (points.size() == 1 ? "is " : "are ") + place, remedy)
                .map(finding -> finding.with(
                        "factor", problem.givenIndex(selected.getFirst().factor())));
    }
}
