package org.sgal.benchmarks.micro;

import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** The group's public operations, with the allocation of their results. */
public class GroupBenchmark extends Microbenchmark {
    // Not final, so that the JIT cannot fold them.
    public SGal3Tangent tangent = SGal3Tangent.of(1, -2, 0.5, 0.3, 0.1, -0.4, 0.2, -0.5, 0.3, 0.7);
    public SGal3 frame = SGal3.exp(tangent);
    public SGal3 other = SGal3.exp(tangent.times(-0.4)).compose(SGal3.ofTime(1));

    @Benchmark
    public SGal3 exp() {
        return SGal3.exp(tangent);
    }

    @Benchmark
    public SGal3Tangent log() {
        return frame.log();
    }

    @Benchmark
    public SGal3 compose() {
        return frame.compose(other);
    }

    @Benchmark
    public SGal3 between() {
        return frame.between(other);
    }

    @Benchmark
    public DMatrixRMaj adjoint() {
        return frame.adjoint();
    }

    @Benchmark
    public DMatrixRMaj rightJacobianInverse() {
        return tangent.rightJacobianInverse();
    }
}
