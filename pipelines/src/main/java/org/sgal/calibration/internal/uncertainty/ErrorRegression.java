package org.sgal.calibration.internal.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.internal.coarse.Estimate;
import org.sgal.calibration.internal.coarse.Misfit;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.RelativeMotion;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.lie.Vector3;

/**
 * The regression of a pair's errors on its motion, with no demand that it be rigid. Rows 0 to 2 are the errors of a
 * window's turn and rows 3 to 5 those of its move.
 */
final class ErrorRegression {
    /** The terms of one row: a bias, a delay, and a factor on each component of the turn, the move and gravity. */
    static final int DELAY = 1, TURN = 2, MOVE = 5, GRAVITY = 8, TERMS = 11;

    private static final int WINDOWS = 1000, MOST_BLOCKS = 16, LEAST_BLOCKS = 4;
    private static final double BLOCK_SECONDS = 3;
    /** Half the span of the differences by the offset. It is wide, so that noise does not pass for motion. */
    private static final double HALF_SPAN = 0.04;

    private ErrorRegression() {}

    /** The coefficients by row and term, if the logs are long enough to tell their spread. */
    static Optional<Replicates<double[][]>> of(Pair pair, Estimate x) {
        List<RelativeMotion> windows = pair.windows(x.offset(), pair.seconds(), WINDOWS).stream()
                .filter(w -> pair.hasWindow(w.sample(), x.offset() - HALF_SPAN, pair.seconds())
                        && pair.hasWindow(w.sample(), x.offset() + HALF_SPAN, pair.seconds()))
                .toList();
        double seconds = pair.starts(x.offset(), pair.seconds()).length
                * pair.sensor().times().spacing();
        int blocks = (int)
                Math.min(Math.min(MOST_BLOCKS, windows.size() / TERMS), seconds / (BLOCK_SECONDS * pair.slowness()));
        if (pair.stills() || blocks < LEAST_BLOCKS) {
            return Optional.empty();
        }
        PoseError typical = Misfit.of(pair, windows, x).error().max(PoseError.LEAST);
        DMatrixRMaj[][] sums = new DMatrixRMaj[blocks][6];
        for (DMatrixRMaj[] block : sums) Arrays.setAll(block, row -> new DMatrixRMaj(TERMS + 1, TERMS + 1));
        for (int k = 0; k < windows.size(); k++) {
            double trust = Robust.trust(windows.get(k).error(pair, x), typical);
            double[][] rows = rows(pair, x, windows.get(k));
            for (int row = 0; row < rows.length; row++) {
                DMatrixRMaj column = DMatrixRMaj.wrap(TERMS + 1, 1, rows[row]);
                CommonOps_DDRM.multAddTransB(trust, column, column, sums[k * blocks / windows.size()][row]);
            }
        }
        return Optional.of(new Replicates<>(
                solveWithout(sums, -1),
                IntStream.range(0, blocks)
                        .mapToObj(block -> solveWithout(sums, block))
                        .toList()));
    }

    /** Each row's terms and then its error. The motion is the mean of both logs', so that neither's noise leads. */
    private static double[][] rows(Pair pair, Estimate x, RelativeMotion w) {
        RelativeMotion before = pair.window(w.sample(), x.offset() - HALF_SPAN, pair.seconds()),
                after = pair.window(w.sample(), x.offset() + HALF_SPAN, pair.seconds());
        Vector3[] expected = {w.expectedTurn(pair, x), w.expectedMove(x)},
                measured = {w.measuredTurn(x), w.measuredMove(x)};
        Vector3[] changes = {
            after.expectedTurn(pair, x).minus(before.expectedTurn(pair, x)),
            after.expectedMove(x).minus(before.expectedMove(x))
        };
        DMatrixRMaj lever = w.body().lever(),
                fromWorld = x.rotation().compose(w.attitude().inverse()).matrix();
        Vector3 swing = Vector3.of(
                lever.get(2, 1) - lever.get(1, 2),
                lever.get(0, 2) - lever.get(2, 0),
                lever.get(1, 0) - lever.get(0, 1));
        Vector3[] turns = {expected[0].plus(measured[0]), swing};
        double[][] rows = new double[6][TERMS + 1];
        for (int row = 0; row < rows.length; row++) {
            int part = row / 3, axis = row % 3;
            rows[row][0] = pair.inertial() ? w.seconds() : 0;
            rows[row][DELAY] = changes[part].get(axis) / (2 * HALF_SPAN);
            for (int j = 0; j < 3; j++) {
                rows[row][TURN + j] = turns[part].get(j) / 2;
                rows[row][MOVE + j] = part * (expected[1].get(j) + measured[1].get(j)) / 2;
                rows[row][GRAVITY + j] = pair.feelsGravity() ? part * w.fall() * fromWorld.get(axis, j) : 0;
            }
            rows[row][TERMS] = expected[part].get(axis) - measured[part].get(axis);
        }
        return rows;
    }

    private static double[][] solveWithout(DMatrixRMaj[][] sums, int leftOut) {
        double[][] coefficients = new double[6][];
        for (int row = 0; row < coefficients.length; row++) {
            DMatrixRMaj sum = new DMatrixRMaj(TERMS + 1, TERMS + 1);
            for (int block = 0; block < sums.length; block++) {
                if (block != leftOut) CommonOps_DDRM.addEquals(sum, sums[block][row]);
            }
            for (int k = 0; k < TERMS; k++) sum.add(k, k, 1e-9 * sum.get(k, k) + 1e-18);
            coefficients[row] = Algebra.solve(
                            CommonOps_DDRM.extract(sum, 0, TERMS, 0, TERMS),
                            CommonOps_DDRM.extract(sum, 0, TERMS, TERMS, TERMS + 1))
                    .data;
        }
        return coefficients;
    }
}
