package org.sgal.solvers.internal.initialize;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.Vector3;

/** Where rays and spheres about known places meet. */
final class Intersection {
    /** Ten sigmas: the chi2 by which a place must beat its mirror image, or a point at infinity. */
    private static final double DECISIVE = 100;

    /** A place that costs less chi2 than this has odds of better than 1 to 100. */
    private static final double RIVAL = 2 * Math.log(100);

    /** The share of the widest spread of the centres under which a direction has none. */
    private static final double FLAT = 1e-9;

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

    /** The best place, and whether the sightings rule out the others. */
    record Place(Vector3 position, boolean sure) {}

    private record Ray(Vector3 origin, Vector3 direction, double weight) {}

    private record Sphere(Vector3 centre, double radius, double weight) {}

    /** The principal axes of the spheres' centres as rows, the widest first, with the sum of squares along each. */
    private record Spread(Vector3 mean, DGrowArray squares, DMatrixRMaj directions) {}

    /** The given place settles what the sightings do not, such as the height of a point in the plane. */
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

    Place place() {
        Place place = !rays.isEmpty() ? triangulate() : !spheres.isEmpty() ? trilaterate() : new Place(given, false);
        if (!Double.isFinite(place.position.norm())) {
            return new Place(given, false);
        }
        return planarPoint || allPlanar ? new Place(atGivenHeight(place.position), place.sure) : place;
    }

    /** The point nearest to all rays; or one on the first, if they do not cross in front of their sensors. */
    private Place triangulate() {
        Ray first = rays.get(0);
        for (Sphere sphere : spheres) {
            if (sphere.centre.minus(first.origin).norm() < sphere.radius / Math.sqrt(DECISIVE)) {
                return new Place(first.origin.plus(first.direction.times(sphere.radius)), true);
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
                return new Place(point, parallax > DECISIVE);
            }
        }
        double depth = spheres.isEmpty() ? given.minus(first.origin).norm() : spheres.get(0).radius;
        return new Place(first.origin.plus(first.direction.times(Math.max(depth, baseline))), false);
    }

    /**
     * Differences of squared ranges are linear in the point, and give it along the axes in which the centres spread. Along
     * the narrowest, the mean squared range gives two mirror images.
     */
    private Place trilaterate() {
        int count = spheres.size(), axes = axes();
        Spread spread = spread();
        if (spread == null) {
            return new Place(given, false);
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
        for (int k = 0; k < axes - 1 && spreads.get(k) > FLAT * spreads.get(0); k++) {
            foot = foot.plus(row(directions, k).times(row(directions, k).dot(moment) / spreads.get(k)));
        }
        double squaredHeight = squaredDistance - foot.dot(foot);
        // No range has a slope across a plane that holds all centres, so a point that began in it could never leave.
        boolean flat = axes == 3 && spreads.get(2) <= FLAT * spreads.get(0);
        Vector3 aside =
                row(directions, axes - 1).times(Math.sqrt(flat ? Math.abs(squaredHeight) : Math.max(0, squaredHeight)));
        aside = aside.dot(given.minus(mean)) < 0 ? aside.times(-1) : aside;
        Vector3 near = mean.plus(foot).plus(aside), far = mean.plus(foot).minus(aside);
        double nearChi2 = misfit(near), farChi2 = misfit(far);
        double best = Math.min(nearChi2, farChi2), rival = Math.max(nearChi2, farChi2);
        if (axes == 3) {
            // A flat path never tells above from below, so it is enough to tell left from right.
            Vector3 across = row(directions, 1);
            rival = Math.max(rival, misfit(near.minus(across.times(2 * across.dot(foot)))));
        }
        boolean byFit = side == Side.BEST || axes == 2;
        boolean flips = byFit ? farChi2 < nearChi2 - 1 : (aside.z() > 0) != (side == Side.ABOVE);
        return new Place(flips ? far : near, rival - best > DECISIVE * Math.max(1, best / count));
    }

    /** Whether the sightings, all ranges, fit about as well across the line or plane of their centres, and not between. */
    boolean hasMirrorImage(Vector3 point) {
        Spread spread = rays.isEmpty() ? spread() : null;
        if (spread == null) {
            return false;
        }
        Vector3 normal = row(spread.directions, axes() - 1), own = axes() == 2 ? atGivenHeight(point) : point;
        Vector3 aside = normal.times(normal.dot(own.minus(spread.mean)));
        double chi2 = misfit(own), bar = chi2 + RIVAL * Math.max(1, chi2 / spheres.size());
        return misfit(own.minus(aside.times(2))) < bar && misfit(own.minus(aside)) > bar;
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

    private double misfit(Vector3 point) {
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
