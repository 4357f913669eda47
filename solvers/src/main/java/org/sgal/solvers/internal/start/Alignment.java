package org.sgal.solvers.internal.start;

import static org.sgal.lie.internal.Frames.QUATERNION;
import static org.sgal.solvers.internal.start.RelativeMeasurements.WORLD;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.NearestRotation;
import org.sgal.lie.internal.Quaternions;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** Turns frames whose attitude only position fixes can tell, such as odometry with a satellite receiver. */
final class Alignment {
    private Alignment() {}

    /** Whether there are enough position fixes for it. */
    static boolean applies(RelativeMeasurements links) {
        int fixes = 0;
        for (int k = 0; k < links.count; k++) {
            fixes += isFix(links, k) ? 1 : 0;
        }
        return fixes > 1;
    }

    /** Turns the rotations of each group so that its shape, in a state that ignores the fixes, best matches them. */
    static void turn(RelativeMeasurements links, double[] shape, double[] state) {
        Variables variables = links.variables;
        double[] weights = links.weights(Masks.ROTATION);
        DisjointSets groups = new DisjointSets(variables.count() + 1);
        Map<Integer, List<Integer>> fixes = new HashMap<>();
        for (int k = 0; k < links.count; k++) {
            if (weights[k] > 0) {
                groups.join(links.from[k] == WORLD ? variables.count() : links.from[k], links.to[k]);
            }
        }
        for (int v = 0; v < variables.count(); v++) {
            if (!variables.isFrame(v)
                    || !(Masks.covers(variables.free(v), Masks.POSE) || variables.free(v) == Masks.PLANAR)) {
                groups.join(v, variables.count());
            }
        }
        for (int k = 0; k < links.count; k++) {
            if (isFix(links, k)) {
                fixes.computeIfAbsent(groups.find(links.to[k]), group -> new ArrayList<>())
                        .add(k);
            }
        }
        fixes.remove(groups.find(variables.count()));
        Map<Integer, double[]> turns = new HashMap<>();
        Set<Integer> level = new HashSet<>();
        for (int v = 0; v < variables.count(); v++) {
            if (variables.free(v) == Masks.PLANAR) {
                level.add(groups.find(v));
            }
        }
        fixes.forEach((group, own) -> turns.put(group, bestTurn(links, own, shape, level.contains(group))));
        for (int v = 0; v < variables.count(); v++) {
            double[] turn = turns.get(groups.find(v));
            if (turn != null) {
                int at = variables.at(v) + QUATERNION;
                Quaternions.multiply(turn, 0, 1, state, at, state, at);
            }
        }
    }

    /** The orthogonal Procrustes problem. Fixes in the plane, or a group with planar frames, give a turn about z. */
    private static double[] bestTurn(RelativeMeasurements links, List<Integer> fixes, double[] shape, boolean level) {
        double[] centre = new double[3], correlation = new double[9], turn = {0, 0, 0, 1};
        int origin = fixes.get(0) * Frames.SIZE;
        boolean spatial = fixes.size() > 2 && !level;
        for (int k : fixes) {
            spatial &= Masks.covers(links.measured[k] & links.variables.free(links.to[k]), Masks.POSITION);
            for (int axis = 0; axis < 3; axis++) {
                centre[axis] += shape[links.variables.at(links.to[k]) + axis] / fixes.size();
            }
        }
        double size = 0;
        for (int k : fixes) {
            for (int entry = 0; entry < correlation.length; entry++) {
                double fix = links.measurements[k * Frames.SIZE + entry / 3] - links.measurements[origin + entry / 3];
                double term = fix * (shape[links.variables.at(links.to[k]) + entry % 3] - centre[entry % 3]);
                correlation[entry] += term;
                size += Math.abs(term);
            }
        }
        if (size > 0 && Double.isFinite(size) && spatial) {
            new NearestRotation().project(correlation, 0, turn, 0);
        } else if (size > 0) {
            double angle = Math.atan2(correlation[3] - correlation[1], correlation[0] + correlation[4]);
            turn[2] = Math.sin(angle / 2);
            turn[3] = Math.cos(angle / 2);
        }
        return turn;
    }

    static boolean isFix(RelativeMeasurements links, int k) {
        return links.from[k] == WORLD
                && (links.measured[k] == Masks.POSITION || links.measured[k] == Masks.PLANAR_POSITION);
    }
}
