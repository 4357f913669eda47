package org.sgal.calibration.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.coarse.Alignment;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.RelativeMotion;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;
import org.sgal.lie.Vector3;

/** A mounting that changes during the logs. Each block of time gives its own, and an F-test looks for a step in those. */
public final class Slips {
    private static final int WINDOWS = 800, MOST_BLOCKS = 16, LEAST_BLOCKS = 6, LEAST_BLOCK_WINDOWS = 8, UNKNOWNS = 6;
    private static final double LEAST_BLOCK_SECONDS = 2;

    /** The blocks on each side of a slip: one alone may be wild. */
    private static final int LEAST_SIDE = 2;

    /** The step must explain so many times the blocks' variance about it. Noise alone gives 1. */
    private static final double CLEAR = 25;

    /** The mountings that real front ends imply wander by less. */
    private static final PoseError LEAST_SLIP = new PoseError(Math.toRadians(0.5), 0.01);

    /** As a share of a part's information. It keeps a direction with no motion from following the noise. */
    private static final double RIDGE = 1e-3;

    private Slips() {}

    /** The normal equations of a change of the mounting: its rotation, then its translation. */
    private record Normal(DMatrixRMaj hessian, DMatrixRMaj gradient) {
        static Normal sum(List<Normal> parts) {
            Normal sum = new Normal(new DMatrixRMaj(UNKNOWNS, UNKNOWNS), new DMatrixRMaj(UNKNOWNS, 1));
            for (Normal part : parts) {
                CommonOps_DDRM.addEquals(sum.hessian, part.hessian);
                CommonOps_DDRM.addEquals(sum.gradient, part.gradient);
            }
            return sum;
        }

        DMatrixRMaj change() {
            DMatrixRMaj damped = hessian.copy();
            for (int k = 0; k < UNKNOWNS; k++) {
                int part = k / 3 * 3;
                for (int j = part; j < part + 3; j++) damped.add(k, k, RIDGE * hessian.get(j, j) + 1e-12);
            }
            return Algebra.solve(damped, gradient);
        }

        /** The squared error that its change explains. */
        double gain() {
            return CommonOps_DDRM.dot(gradient, change());
        }
    }

    /** The warning, with a time that counts from the start of this log. The pair's body has so many metres in its unit. */
    public static Optional<Finding> of(Alignment link, Signal log, double unit) {
        Pair pair = link.pair();
        double offset = link.estimate().offset();
        List<RelativeMotion> windows = pair.stills() ? List.of() : pair.windows(offset, pair.seconds(), WINDOWS);
        double seconds = pair.starts(offset, pair.seconds()).length
                * pair.sensor().times().spacing();
        int count = (int) Math.min(
                Math.min(MOST_BLOCKS, windows.size() / LEAST_BLOCK_WINDOWS),
                seconds / (LEAST_BLOCK_SECONDS * pair.slowness()));
        if (count < LEAST_BLOCKS) {
            return Optional.empty();
        }
        List<Normal> rows = windows.stream().map(w -> normal(link, w)).toList();
        List<Normal> blocks = new ArrayList<>();
        for (int b = 0; b < count; b++) {
            blocks.add(Normal.sum(rows.subList(b * rows.size() / count, (b + 1) * rows.size() / count)));
        }
        int split = LEAST_SIDE;
        for (int b = split + 1; b + LEAST_SIDE <= count; b++) {
            split = gain(blocks, b) > gain(blocks, split) ? b : split;
        }
        // A slip within a block must not count as scatter, so the blocks beside it are left out of that.
        List<Normal> early = blocks.subList(0, split - 1), late = blocks.subList(split + 1, count);
        double variance = (scatter(early) + scatter(late)) / (count - 4);
        double explained = gain(blocks, split) - Normal.sum(blocks).gain();
        double[] step = CommonOps_DDRM.subtract(
                        Normal.sum(late).change(), Normal.sum(early).change(), null)
                .data;
        PoseError size = new PoseError(
                Vector3.fromArray(step, 0).norm(),
                unit * Vector3.fromArray(step, 3).norm());
        if (!(explained > CLEAR * variance) || !size.exceeds(1, LEAST_SLIP)) {
            return Optional.empty();
        }
        double time = pair.sensor()
                        .times()
                        .at(windows.get(split * rows.size() / count).sample())
                + (pair.isBody(log) ? offset : 0)
                - log.times().at(log.times().mainStart());
        return Optional.of(Finding.of(
                        CalibrationCode.EXTRINSICS_CHANGE,
                        "the extrinsics change about " + Phrases.fixed(time, 0)
                                + " s into the sensor's log, as when a sensor slips, and the result may hold for neither part;"
                                + " fasten the sensors, or cut the log there and calibrate each part")
                .with("time", time));
    }

    /** What two mountings explain, one before this block and one from it on. */
    private static double gain(List<Normal> blocks, int split) {
        return Normal.sum(blocks.subList(0, split)).gain()
                + Normal.sum(blocks.subList(split, blocks.size())).gain();
    }

    /** What a mounting for each block explains beyond one for all. */
    private static double scatter(List<Normal> blocks) {
        return blocks.stream().mapToDouble(Normal::gain).sum()
                - Normal.sum(blocks).gain();
    }

    /** An accelerometer's wandering bias would pass for a slip, and so would the drifting world of positions. */
    private static Normal normal(Alignment link, RelativeMotion w) {
        Pair pair = link.pair();
        Estimate x = link.estimate();
        PoseError typical = link.match().misfit().error().max(PoseError.LEAST);
        DMatrixRMaj jacobian = new DMatrixRMaj(6, UNKNOWNS);
        CommonOps_DDRM.insert(Algebra.hat(w.measuredTurn(x)), jacobian, 0, 0);
        if (pair.turns()) CommonOps_DDRM.insert(Algebra.hat(w.measuredMove(x)), jacobian, 3, 0);
        CommonOps_DDRM.insert(w.body().lever(), jacobian, 3, 3);
        Vector3 turn = w.measuredTurn(x).minus(w.expectedTurn(pair, x));
        Vector3 move = w.measuredMove(x).minus(w.expectedMove(x));
        DMatrixRMaj error = new DMatrixRMaj(new double[] {turn.x(), turn.y(), turn.z(), move.x(), move.y(), move.z()});
        double root = Math.sqrt(Robust.trust(w.error(pair, x), typical));
        double ofTurn = root / typical.rotation(), ofMove = pair.inertial() ? 0 : root / typical.translation();
        double[] weights = {ofTurn, ofTurn, ofTurn, ofMove, ofMove, ofMove};
        CommonOps_DDRM.multRows(weights, jacobian);
        CommonOps_DDRM.multRows(weights, error);
        return new Normal(
                CommonOps_DDRM.multTransA(jacobian, jacobian, null), CommonOps_DDRM.multTransA(jacobian, error, null));
    }
}
