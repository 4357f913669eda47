package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianChecker;
import org.sgal.graph.Residual;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Every factor against central differences, with its measurement off by nothing, by a trace and by a lot. */
@ParameterizedClass
@ValueSource(doubles = {0, 1e-7, 0.6})
class JacobiansTest {
    private final double size;
    private Random random;
    private SGal3 i, j, mounting;

    JacobiansTest(double size) {
        this.size = size;
    }

    @BeforeEach
    void draw(RepetitionInfo repetition) {
        random = new Random(repetition.getCurrentRepetition());
        i = Samples.frame(random);
        j = later(i);
        mounting = SGal3.exp(Samples.tangent(random, 0.3));
    }

    @RepeatedTest(3)
    void priors() {
        check(Prior.of(off(i)), i);
        check(LeftPrior.of(off(i)), i);
        check(PosePrior.of(off(i.pose().compose(mounting.pose())), mounting), i);
        check(new PosePrior(off(i.pose()), SGal3.IDENTITY, Components.PLANAR), i);
        check(Position.of(off(i.position())), i);
        check(new Position(off(i.position()), Components.PLANAR_POINT), i);
    }

    @RepeatedTest(3)
    void relativeFactors() {
        SGal3 pose = i.pose().between(j.pose());
        check(Between.of(off(i.between(j))), i, j);
        check(RelativePose.of(off(pose)), i, j);
        check(new RelativePose(off(pose), Components.PLANAR), i, j);
        check(new RelativePose(level(off(level(i).between(level(j)))), Components.PLANAR), level(i), level(j));
        check(Landmark.of(off(mounting.pose().between(pose).position()), mounting), i, j);
        check(new Landmark(off(pose.position()), SGal3.IDENTITY, Components.PLANAR_POINT), i, j);
        check(new Kinematic(), i, i.plus(SGal3Tangent.of(off(Vector3.ZERO), vector(), vector(), 0.7)));
    }

    @RepeatedTest(3)
    void clocks() {
        check(TimeOffset.of(j.time() - i.time() + size), i, j);
        check(TimeOffset.withClock(j.time() - i.time() + mounting.time() + size), i, j, mounting);
        Vector3 a = vector(), w = vector();
        SGal3 shifted = j.plus(SGal3Tangent.of(Vector3.ZERO, a, w, 1).times(mounting.time()));
        check(TimeOffsetTransform.of(off(i.between(shifted)), a, w), i, j, mounting);
    }

    @RepeatedTest(3)
    void vectors() {
        Vector3 x = vector();
        RealVector exact = RealVector.of(x.toArray()), moved = RealVector.of(off(x).toArray());
        check(VectorPrior.of(moved), exact);
        check(RandomWalk.of(3), exact, moved);
        check(new GravityMagnitude(x.norm() + size), exact);
    }

    @RepeatedTest(3)
    void stampedPoses() {
        SGal3 world = Samples.frame(random);
        for (double fraction : new double[] {0, 0.3, 1, 1.2}) {
            double stamp = stamp(i, j, fraction);
            SGal3 seen = sensor(i, j, fraction), inWorld = world.pose().between(seen);
            check(StampedPose.of(stamp, off(seen)), i, j, mounting);
            check(StampedPose.of(stamp, off(inWorld)).inOwnWorld(), i, j, mounting, world);
            check(StampedPose.of(stamp, off(halved(seen))).withScale(), i, j, mounting, RealVector.of(2));
            check(new StampedPose(stamp, off(halved(inWorld)), true, true), i, j, mounting, world, RealVector.of(2));
        }
    }

    @RepeatedTest(3)
    void stampedMotions() {
        SGal3 k = later(j), l = later(k), motion = sensor(i, j, 0.2).between(sensor(k, l, 0.9));
        double start = stamp(i, j, 0.2), end = stamp(k, l, 0.9);
        check(StampedMotion.of(start, end, off(motion)), i, j, k, l, mounting);
        check(StampedMotion.of(start, end, off(halved(motion))).withScale(), i, j, k, l, mounting, RealVector.of(2));
    }

    @RepeatedTest(3)
    void rangesAndBearings() {
        Vector3 q = i.pose().compose(mounting.pose()).between(j.pose()).position();
        for (boolean planar : new boolean[] {false, true}) {
            double range = planar ? Math.hypot(q.x(), q.y()) : q.norm();
            Vector3 turned = SO3.exp(Vector3.of(0, 0, size)).act(planar ? q : off(q));
            check(new Range(range + size, mounting, planar), i, j);
            check(new Bearing(turned, mounting, planar), i, j);
            check(new BearingRange(turned, range + size, mounting, planar), i, j);
        }
    }

    @RepeatedTest(3)
    void partsOfAFrame() {
        Vector3 arm = vector(), antenna = i.position().plus(i.rotation().act(arm));
        check(LeverArmPosition.of(off(antenna), arm), i);
        check(new LeverArmPosition(off(antenna), arm, true), i);
        check(Velocity.of(off(i.velocity())), i);
        check(Velocity.inBody(off(i.rotation().inverse().act(i.velocity()))), i);
        check(Orientation.of(off(i).rotation()), i);
    }

    @RepeatedTest(3)
    void stampedPositionsAndOrientations() {
        SGal3 world = Samples.frame(random);
        for (double fraction : new double[] {0, 0.3, 1.2}) {
            double stamp = stamp(i, j, fraction);
            SGal3 seen = sensor(i, j, fraction), inWorld = world.pose().between(seen);
            Vector3 position = off(seen.position()),
                    inUnits = off(halved(inWorld).position());
            check(StampedPosition.of(stamp, position), i, j, mounting);
            check(StampedPosition.planar(stamp, position.x(), position.y()), i, j, mounting);
            check(StampedPosition.of(stamp, inUnits).inOwnWorld().withScale(), i, j, mounting, world, RealVector.of(2));
            check(StampedOrientation.of(stamp, off(seen).rotation()), i, j, mounting);
            check(StampedOrientation.of(stamp, off(inWorld).rotation()).inOwnWorld(), i, j, mounting, world);
        }
    }

    @RepeatedTest(3)
    void projections() {
        checkProjections(CameraModel.PINHOLE, 3, 2.5, 0.4, 0.3);
        checkProjections(CameraModel.RADIAL_TANGENTIAL, 3, 2.5, 0.4, 0.3, -0.2, 0.1, 0.02, -0.03);
        checkProjections(CameraModel.RADIAL_TANGENTIAL, 3, 2.5, 0.4, 0.3, -0.2, 0.1, 0.02, -0.03, 0.05);
        checkProjections(CameraModel.FISHEYE, 3, 2.5, 0.4, 0.3, -0.1, 0.05, 0.02, -0.01);
        checkProjections(CameraModel.STEREO, 3, 2.5, 0.4, 0.3, 0.5);
        checkProjections(CameraModel.BAL, 3, -0.2, 0.1);
    }

    private void checkProjections(CameraModel model, double... intrinsics) {
        RealVector lens = RealVector.of(intrinsics), delay = RealVector.of(0.05);
        for (Vector3 q : List.of(vector().plus(Vector3.of(0, 0, 4)), Vector3.of(0, 0, 4))) {
            double[] pixel = model.pixel(lens, q).toArray();
            pixel[0] += size;
            check(Projection.of(model, pixel), i, at(i, q), lens);
            check(Projection.of(model, pixel).withMounting(), i, mounting, at(sensor(i, j, 0), q), lens);
            SGal3 point = at(sensor(i, j, 0.3), q);
            double stamp = stamp(i, j, 0.3), firstRow = stamp - 0.05 * pixel[pixel.length - 1];
            check(StampedProjection.of(stamp, model, pixel), i, j, mounting, point, lens);
            check(
                    StampedProjection.of(firstRow, model, pixel).withRollingShutter(),
                    i,
                    j,
                    mounting,
                    point,
                    lens,
                    delay);
        }
    }

    /** A moving, turned frame at a place in a sensor's axes. */
    private SGal3 at(SGal3 sensor, Vector3 place) {
        return SGal3.of(
                SO3.exp(vector()),
                vector(),
                sensor.position().plus(sensor.rotation().act(place)),
                1);
    }

    @RepeatedTest(3)
    void imu() {
        var integration = new ImuPreintegration(new ImuNoise(1, 1, 1, 1), RealVector.of(0.1, 0, 0, 0, 0.2, 0));
        for (int k = 0; k < 5; k++) {
            integration.add(0.1, vector(), vector());
        }
        RealVector bias = RealVector.of(0.2, -0.1, 0.05, 0.3, 0.1, -0.2);
        Vector3 g = Vector3.of(1, -2, -9.5);
        SGal3 coasted = i.compose(integration.motion().increment(bias));
        SGal3 fallen = SGal3.of(
                coasted.rotation(),
                coasted.velocity().plus(g.times(0.5)),
                coasted.position().plus(g.times(0.125)),
                coasted.time());
        check(integration.motion(), i, off(fallen), bias, RealVector.of(g.toArray()));
    }

    private void check(Residual residual, Object... values) {
        JacobianChecker.Report report = JacobianChecker.check(residual, values);
        assertTrue(report.worstError() < 1e-9, residual + ": " + report.message());
        double[] error = new double[residual.dimension()];
        residual.evaluate(List.of(values), error, null);
        double largest = Arrays.stream(error).map(Math::abs).max().orElseThrow();
        assertEquals(0, largest, 1e-13 + 30 * size, residual.toString());
        assertTrue(largest >= size / 100, residual.toString());
    }

    private SGal3 later(SGal3 frame) {
        return frame.plus(SGal3Tangent.of(vector(), vector(), vector(), 0.5 + random.nextDouble()));
    }

    private double stamp(SGal3 from, SGal3 to, double fraction) {
        return from.time() + fraction * (to.time() - from.time()) - mounting.time();
    }

    private SGal3 sensor(SGal3 from, SGal3 to, double fraction) {
        return from.interpolate(to, fraction).pose().compose(mounting.pose());
    }

    private static SGal3 halved(SGal3 pose) {
        return SGal3.ofPose(pose.rotation(), pose.position().times(0.5));
    }

    private SGal3 off(SGal3 exact) {
        return exact.plus(Samples.tangent(random, size));
    }

    private Vector3 off(Vector3 exact) {
        return exact.plus(vector().times(size));
    }

    private Vector3 vector() {
        return Samples.tangent(random, 0.6).rho();
    }

    private static SGal3 level(SGal3 frame) {
        return SGal3.ofPlanarPose(
                frame.position().x(),
                frame.position().y(),
                frame.rotation().log().z());
    }
}
