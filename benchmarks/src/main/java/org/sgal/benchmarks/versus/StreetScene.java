package org.sgal.benchmarks.versus;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * Cameras a metre apart around a block, which look outwards at a slant. As in the Ladybug problems, each has its own
 * intrinsics, there are 159 points to a camera, and most points have few sightings, 4.1 on average.
 */
final class StreetScene {
    private static final int POINTS_PER_CAMERA = 159;
    private static final double LONGER_TRACK = 0.68;
    private static final int REACH = 30;
    private static final Symbol<SGal3> CAMERA = Symbol.of('c', SGal3.GROUP), POINT = Symbol.of('p', SGal3.GROUP);
    private static final Symbol<RealVector> LENS = Symbol.of('k', RealVector.SPACE);

    private final Random random;
    private final List<SGal3> poses = new ArrayList<>();
    private final List<RealVector> lenses = new ArrayList<>();
    private final FactorGraph graph = new FactorGraph();
    private final Values guess = new Values();

    private StreetScene(long seed) {
        random = new Random(seed);
    }

    static GraphFile of(int cameras, long seed) {
        StreetScene scene = new StreetScene(seed);
        for (int k = 0; k < cameras; k++) {
            scene.addCamera(k, 2 * Math.PI * k / cameras, cameras / (2 * Math.PI));
        }
        for (int k = 0; k < cameras * POINTS_PER_CAMERA; ) {
            k += scene.tryPoint(k, k / POINTS_PER_CAMERA) ? 1 : 0;
        }
        return GraphFile.of(scene.graph, scene.guess);
    }

    private void addCamera(int k, double angle, double radius) {
        SO3 outwards = SO3.ofRollPitchYaw(Math.PI / 2, 0, angle - Math.PI / 2);
        SO3 slant = SO3.exp(
                Vector3.of(0.1 * random.nextGaussian(), 0.4 * random.nextGaussian(), 0.1 * random.nextGaussian()));
        Vector3 place = Vector3.of(radius * Math.cos(angle), radius * Math.sin(angle), 0)
                .plus(gaussian(0.3));
        poses.add(SGal3.ofPose(outwards.compose(slant), place));
        lenses.add(RealVector.of(400 + 5 * random.nextGaussian(), -0.03, 0.005));
        guess.insert(
                CAMERA.at(k),
                poses.get(k).compose(SGal3.ofPose(SO3.exp(gaussian(0.005)), gaussian(0.03))),
                Components.POSE);
        guess.insert(LENS.at(k), RealVector.of(400, 0, 0));
    }

    /** Adds a point before a camera, unless no later camera sees it. */
    private boolean tryPoint(int k, int first) {
        Vector3 before = Vector3.of(random.nextDouble(-1, 1), random.nextDouble(-1, 1), -1)
                .times(random.nextDouble(4, 30));
        SGal3 point = poses.get(first).compose(SGal3.ofPosition(before));
        List<Factor> track = new ArrayList<>();
        for (int step = 0; step < Math.min(REACH, poses.size()); step++) {
            int camera = (first + step) % poses.size();
            Vector3 seen = poses.get(camera).between(point).position();
            if (Math.max(Math.abs(seen.x()), Math.abs(seen.y())) > -seen.z()) {
                continue;
            }
            RealVector pixel = CameraModel.BAL.pixel(lenses.get(camera), seen);
            var sighting = Projection.of(
                    CameraModel.BAL, pixel.get(0) + random.nextGaussian(), pixel.get(1) + random.nextGaussian());
            track.add(new Factor(
                    sighting,
                    Noise.ofSigma(2, 1),
                    Loss.NONE,
                    List.of(CAMERA.at(camera), POINT.at(k), LENS.at(camera))));
            if (track.size() > 1 && random.nextDouble() > LONGER_TRACK) {
                break;
            }
        }
        if (track.size() > 1) {
            track.forEach(graph::add);
            guess.insert(
                    POINT.at(k),
                    SGal3.ofPosition(point.position().plus(gaussian(0.01 * before.norm()))),
                    Components.POINT);
        }
        return track.size() > 1;
    }

    private Vector3 gaussian(double sigma) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(sigma);
    }
}
