package org.sgal.solvers.internal.initialize;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.Vector3;

/** Locates one point from known positions: by triangulation of bearings (rays) or trilateration of ranges (spheres). */
final class Intersection {
    /** A position is unique if its mirror image, or a point at infinity, is worse by this chi2: ten sigmas. */
    private static final double UNIQUE_CHI2 = 100;

    /** A mirror image that is worse by less than this chi2 is over 1/100 as likely, and is reported. */
    private static final double AMBIGUOUS_CHI2 = 2 * Math.log(100);

    private final List<Ray> rays = new ArrayList<>();
    private final List<Sphere> spheres = new ArrayList<>();
    private final Vector3 given;
    private final boolean planarPoint;
    private final Side side;
    private boolean allPlanar = true;

    /** Which of two mirror images in space to take. */
    enum Side {
        BEST,
        ABOVE,
        BELOW
    }

    /** The best position, and whether the observations exclude all others. */
    record Estimate(Vector3 position, boolean unique) {}

    private record Ray(Vector3 origin, Vector3 direction, double weight) {}

    private record Sphere(Vector3 centre, double radius, double weight) {}

    /** The principal axes of the spheres' centres as rows, the widest first, with the sum of squares along each. */
    private record Spread(Vector3 mean, DGrowArray squares, DMatrixRMaj directions) {}

    /** The given position decides what the observations do not, such as the height of a planar point. */
    Intersection(Vector3 given, boolean planarPoint, Side side) {
        this.side = side;
        this.given = given;
        this.planarPoint = planarPoint;
    }

    void addRay(Vector3 origin, Vector3 direction, boolean planar, double weight) {
        allPlanar &= planar;
        rays.add(new Ray(planar ? atGivenHeight(origin) : origin, direction, weight));
    }

    void addRange(Vector3 centre, double range, boolean planar, double weight) {
        allPlanar &= planar;
        double height = planarPoint && !planar ? centre.z() - given.z() : 0;
        double radius = Math.sqrt(Math.max(0, range * range - height * height));
        spheres.add(new Sphere(planar || planarPoint ? atGivenHeight(centre) : centre, radius, weight));
    }

    Estimate estimate() {
        Estimate best =
                !rays.isEmpty() ? triangulate() : !spheres.isEmpty() ? trilaterate() : new Estimate(given, false);
        if (!Double.isFinite(best.position.norm())) {
            return new Estimate(given, false);
        }
        return planarPoint || allPlanar ? new Estimate(atGivenHeight(best.position), best.unique) : best;
    }

    /** The point nearest to all rays (the midpoint method), or one on the first ray if they do not cross ahead. */
    private Estimate triangulate() {
        Ray first = rays.get(0);
        // A range from about the same position gives the depth directly.
        for (Sphere sphere : spheres) {
            if (sphere.centre.minus(first.origin).norm() < sphere.radius / Math.sqrt(UNIQUE_CHI2)) {
                return new Estimate(first.origin.plus(first.direction.times(sphere.radius)), true);
            }
        }
        DMatrixRMaj normal = new DMatrixRMaj(3, 3), right = new DMatrixRMaj(3, 1), solved = new DMatrixRMaj(3, 1);
        double parallax = 0, baseline = 0;
        for (Ray ray : rays) {
            Vector3 offset = ray.origin.minus(first.origin), across = ray.direction.cross(first.direction);
            parallax = Math.max(parallax, across.dot(across) / (1 / ray.weight + 1 / first.weight));
            baseline = Math.max(baseline, offset.norm());
            for (int row = 0; row < 3; row++) {
                normal.add(row, row, 1);
                right.add(row, 0, offset.get(row) - ray.direction.get(row) * ray.direction.dot(offset));
            }
            addOuter(normal, ray.direction, -1);
        }
        if (parallax > 1 && CommonOps_DDRM.solve(normal, right, solved)) {
            Vector3 point = first.origin.plus(Vector3.fromArray(solved.data, 0));
            if (rays.stream().allMatch(ray -> point.minus(ray.origin).dot(ray.direction) > 0)) {
                return new Estimate(point, parallax > UNIQUE_CHI2);
            }
        }
        double depth = spheres.isEmpty() ? given.minus(first.origin).norm() : spheres.get(0).radius;
        return new Estimate(first.origin.plus(first.direction.times(Math.max(depth, baseline))), false);
    }

    /**
     * With the centres c relative to their mean, {@code |p − c|² = r²} gives {@code (Σ c cᵀ) p = −½ Σ (r² − |c|²) c}, which
     * determines p along the axes in which the centres spread. The mean of {@code r² − |c|²} is {@code |p|²}, which gives
     * p along the narrowest axis up to its sign: two mirror images.
     */
    private Estimate trilaterate() {
        int count = spheres.size(), axes = axes();
        Spread spread = spread();
        if (spread == null) {
            return new Estimate(given, false);
        }
        Vector3 mean = spread.mean, moment = Vector3.ZERO, foot = Vector3.ZERO;
        double squaredDistance = 0;
        for (Sphere sphere : spheres) {
            Vector3 offset = sphere.centre.minus(mean);
            double power = sphere.radius * sphere.radius - offset.dot(offset);
            moment = moment.minus(offset.times(power / 2));
            squaredDistance += power / count;
        }
        DGrowArray spreads = spread.squares;
        DMatrixRMaj directions = spread.directions;
        for (int k = 0; k < axes - 1 && spreads.get(k) > Tolerances.RANK * spreads.get(0); k++) {
            foot = foot.plus(row(directions, k).times(row(directions, k).dot(moment) / spreads.get(k)));
        }
        double squaredHeight = squaredDistance - foot.dot(foot);
        // In a plane that contains all centres, the ranges have no gradient out of it, so the guess must lie outside.
        boolean flat = axes == 3 && spreads.get(2) <= Tolerances.RANK * spreads.get(0);
        Vector3 aside =
                row(directions, axes - 1).times(Math.sqrt(flat ? Math.abs(squaredHeight) : Math.max(0, squaredHeight)));
        aside = aside.dot(given.minus(mean)) < 0 ? aside.times(-1) : aside;
        Vector3 near = mean.plus(foot).plus(aside), far = mean.plus(foot).minus(aside);
        double nearChi2 = chi2(near), farChi2 = chi2(far);
        double best = Math.min(nearChi2, farChi2), second = Math.max(nearChi2, farChi2);
        if (axes == 3) {
            // A flat trajectory cannot separate above from below, so separating left from right counts as unique.
            Vector3 across = row(directions, 1);
            second = Math.max(second, chi2(near.minus(across.times(2 * across.dot(foot)))));
        }
        boolean byFit = side == Side.BEST || axes == 2;
        boolean flips = byFit ? farChi2 < nearChi2 - 1 : (aside.z() > 0) != (side == Side.ABOVE);
        return new Estimate(flips ? far : near, second - best > UNIQUE_CHI2 * Math.max(1, best / count));
    }

    /** Whether there are only ranges, and they have a separate, similar minimum across the line or plane of their centres. */
    boolean hasMirrorImage(Vector3 point) {
        Spread spread = rays.isEmpty() ? spread() : null;
        if (spread == null) {
            return false;
        }
        Vector3 normal = row(spread.directions, axes() - 1), own = axes() == 2 ? atGivenHeight(point) : point;
        Vector3 aside = normal.times(normal.dot(own.minus(spread.mean)));
        double cost = chi2(own), bar = cost + AMBIGUOUS_CHI2 * Math.max(1, cost / spheres.size());
        return chi2(own.minus(aside.times(2))) < bar && chi2(own.minus(aside)) > bar;
    }

    private int axes() {
        return planarPoint || allPlanar ? 2 : 3;
    }

    /** Null if the numbers overflow. */
    private @Nullable Spread spread() {
        Vector3 mean = Vector3.ZERO;
        for (Sphere sphere : spheres) {
            mean = mean.plus(sphere.centre.times(1.0 / spheres.size()));
        }
        DMatrixRMaj scatter = new DMatrixRMaj(axes(), axes());
        for (Sphere sphere : spheres) {
            addOuter(scatter, sphere.centre.minus(mean), 1);
        }
        Spread spread = new Spread(mean, new DGrowArray(axes()), new DMatrixRMaj(axes(), axes()));
        return Double.isFinite(CommonOps_DDRM.trace(scatter))
                        && SingularOps_DDRM.svd(scatter, null, spread.squares, spread.directions)
                ? spread
                : null;
    }

    private double chi2(Vector3 point) {
        double chi2 = 0;
        for (Sphere sphere : spheres) {
            double error = point.minus(sphere.centre).norm() - sphere.radius;
            chi2 += sphere.weight * error * error;
        }
        return chi2;
    }

    private Vector3 atGivenHeight(Vector3 point) {
        return Vector3.of(point.x(), point.y(), given.z());
    }

    private static Vector3 row(DMatrixRMaj matrix, int row) {
        return Vector3.of(matrix.get(row, 0), matrix.get(row, 1), matrix.numCols > 2 ? matrix.get(row, 2) : 0);
    }

    private static void addOuter(DMatrixRMaj matrix, Vector3 vector, double factor) {
        for (int row = 0; row < matrix.numRows; row++) {
            for (int column = 0; column < matrix.numCols; column++) {
                matrix.add(row, column, factor * vector.get(row) * vector.get(column));
            }
        }
    }
}
