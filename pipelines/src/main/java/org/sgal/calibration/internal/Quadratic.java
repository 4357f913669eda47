package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** A cost to second order, {@code δᵀHδ + 2gᵀδ}, over a few unknowns that can be added and eliminated one by one. */
final class Quadratic {
    /** An unknown with less curvature left than this share of what it had is not determined, and stays put. */
    private static final double LEAST_PIVOT = 1e-13;

    private final List<Unknown> unknowns = new ArrayList<>();
    private double[][] hessian = new double[0][0];
    private double[] gradient = new double[0];
    private double[] firstCurvature = new double[0];

    /** One tangent component of a variable. */
    record Unknown(Key<?> key, int component) {}

    /** The free components of a variable. */
    static List<Unknown> unknownsOf(Key<?> key, Values values) {
        if (values.isFixed(key)) {
            return List.of();
        }
        IntStream components = values.get(key) instanceof RealVector vector
                ? IntStream.range(0, vector.dimension())
                : Arrays.stream(values.components(key).indices());
        return components.mapToObj(k -> new Unknown(key, k)).toList();
    }

    /** Adds a factor, with the curvature of its loss: without that, every shift would come out too small. */
    void add(Factor factor, Values values) {
        int rows = factor.residual().dimension();
        List<Object> arguments = new ArrayList<>();
        List<JacobianBlock> blocks = new ArrayList<>();
        List<Unknown> own = new ArrayList<>();
        List<JacobianBlock> blockOfUnknown = new ArrayList<>();
        for (Key<?> key : factor.keys()) {
            Object value = values.get(key);
            JacobianBlock block =
                    new JacobianBlock(rows, value instanceof RealVector vector ? vector.dimension() : SGal3.DIMENSION);
            arguments.add(value);
            blocks.add(block);
            for (Unknown unknown : unknownsOf(key, values)) {
                own.add(unknown);
                blockOfUnknown.add(block);
            }
        }
        double[] error = new double[rows];
        factor.residual().evaluate(arguments, error, blocks);
        DMatrixRMaj transposed = new DMatrixRMaj(own.size(), rows);
        for (int k = 0; k < own.size(); k++) {
            for (int row = 0; row < rows; row++) {
                transposed.set(k, row, blockOfUnknown.get(k).get(row, own.get(k).component));
            }
        }
        DMatrixRMaj weighted = CommonOps_DDRM.mult(transposed, factor.noise().information(), null);
        DMatrixRMaj curvature = CommonOps_DDRM.multTransB(weighted, transposed, null);
        double[] slope = CommonOps_DDRM.mult(weighted, DMatrixRMaj.wrap(rows, 1, error), null).data;
        double s = factor.noise().chi2(error) + 1e-12, weight = factor.loss().weight(s);
        // 2ρ″, but never so negative that the cost would bend downwards along the error.
        double bend = Math.max(2 * (factor.loss().weight(1.001 * s) - weight) / (0.001 * s), -weight / s);
        int[] places = places(own);
        for (int i = 0; i < places.length; i++) {
            gradient[places[i]] += weight * slope[i];
            firstCurvature[places[i]] += weight * curvature.get(i, i);
            for (int j = 0; j < places.length; j++) {
                hessian[places[i]][places[j]] += weight * curvature.get(i, j) + bend * slope[i] * slope[j];
            }
        }
    }

    void add(Quadratic other) {
        int[] places = places(other.unknowns);
        for (int i = 0; i < places.length; i++) {
            gradient[places[i]] += other.gradient[i];
            firstCurvature[places[i]] += other.firstCurvature[i];
            for (int j = 0; j < places.length; j++) {
                hessian[places[i]][places[j]] += other.hessian[i][j];
            }
        }
    }

    /** The variables that are still in it. */
    List<Key<?>> keys() {
        return unknowns.stream().<Key<?>>map(Unknown::key).distinct().toList();
    }

    /** Minimizes over a variable, which leaves a cost in the others. */
    void eliminate(Key<?> key) {
        for (int k = unknowns.size() - 1; k >= 0; k--) {
            if (unknowns.get(k).key.equals(key)) {
                eliminate(k);
            }
        }
    }

    /** The step of one unknown at the minimum over all. */
    double step(Unknown unknown) {
        Quadratic alone = new Quadratic();
        alone.add(this);
        for (int k = unknowns.size() - 1; k >= 0; k--) {
            if (!unknowns.get(k).equals(unknown)) {
                alone.eliminate(k);
            }
        }
        return !alone.unknowns.isEmpty() && alone.isDetermined(0) ? -alone.gradient[0] / alone.hessian[0][0] : 0;
    }

    private boolean isDetermined(int k) {
        return hessian[k][k] > LEAST_PIVOT * firstCurvature[k];
    }

    /** The last unknown takes the place of the one that goes. */
    private void eliminate(int pivot) {
        int last = unknowns.size() - 1;
        double[] pivotRow = hessian[pivot];
        boolean determined = isDetermined(pivot);
        for (int i = 0; i <= last; i++) {
            double[] row = hessian[i];
            double share = determined && i != pivot ? row[pivot] / pivotRow[pivot] : 0;
            for (int j = 0; share != 0 && j <= last; j++) {
                row[j] -= share * pivotRow[j];
            }
            gradient[i] -= share * gradient[pivot];
        }
        for (int i = 0; i <= last; i++) {
            hessian[i][pivot] = hessian[i][last];
            hessian[i][last] = 0;
        }
        hessian[pivot] = hessian[last];
        hessian[last] = pivotRow;
        Arrays.fill(pivotRow, 0);
        gradient[pivot] = gradient[last];
        firstCurvature[pivot] = firstCurvature[last];
        gradient[last] = 0;
        firstCurvature[last] = 0;
        unknowns.set(pivot, unknowns.get(last));
        unknowns.remove(last);
    }

    private int[] places(List<Unknown> wanted) {
        int[] places = new int[wanted.size()];
        for (int k = 0; k < places.length; k++) {
            places[k] = unknowns.indexOf(wanted.get(k));
            if (places[k] < 0) {
                places[k] = unknowns.size();
                unknowns.add(wanted.get(k));
            }
        }
        int size = unknowns.size();
        if (size > gradient.length) {
            double[][] old = hessian;
            hessian = new double[size][];
            Arrays.setAll(hessian, i -> i < old.length ? Arrays.copyOf(old[i], size) : new double[size]);
            gradient = Arrays.copyOf(gradient, size);
            firstCurvature = Arrays.copyOf(firstCurvature, size);
        }
        return places;
    }
}
