package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuEstimate;
import org.sgal.factors.ImuNoise;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * The calibration of one sensor from end to end: search, verdict, refinement and uncertainty.
 *
 * @param index the sensor's place among those of one call, which keeps its keys apart from theirs
 */
public record Request(
        SensorLog reference,
        SensorLog sensor,
        int index,
        boolean scaled,
        double maxOffset,
        @Nullable ImuNoise imuNoise,
        Consumer<String> progress) {
    /** Does the work, unless the thread is interrupted. It then stays interrupted. */
    public Calibration run() {
        try {
            return calibrate();
        } catch (CancellationException e) {
            if (!Thread.currentThread().isInterrupted()) {
                throw e; // The listener's own.
            }
            String message = "the calibration was cancelled, because its thread was interrupted; run it again";
            return failure(Verdict.withoutEstimate(Status.NOT_CONVERGED, message), List.of(), Plots.NONE);
        }
    }

    /** A solve ends early on an interrupt, and its result must not reach the next step. */
    private void begin(String step) {
        progress.accept(step);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
    }

    private Calibration calibrate() {
        Optional<Verdict> refusal = LogChecks.refusal(reference, true).or(() -> LogChecks.refusal(sensor, false));
        if (refusal.isPresent()) {
            return failure(refusal.get(), List.of(), Plots.NONE);
        }
        begin("correlating");
        Roles roles = Roles.of(reference, sensor);
        Pair pair = roles.pair(scaled);
        List<String> warnings = inspect(roles, pair);
        OffsetSearch search = new OffsetSearch(pair, roles.synchronous(), maxOffset);
        Verdict verdict = Verdict.of(roles, pair, search, maxOffset);
        Match match = verdict.match();
        if (match != null) {
            Refinement refinement = new Refinement(new Keys(index), imuNoise, () -> begin("solving"));
            try {
                Refinement.Pass pass = verdict.status() == Status.POOR_FIT
                        ? refinement.once(pair, match.estimate())
                        : refinement.run(pair, match.estimate());
                return outcome(roles, verdict, pass, warnings, Plots.of(roles, search, pass));
            } catch (Refinement.NoOverlap e) {
                String reason = "the logs share too few samples without a gap; record for longer";
                verdict = Verdict.withoutEstimate(
                        Status.NO_MATCH, verdict.status() == Status.POOR_FIT ? verdict.message() : reason);
            }
        }
        return failure(verdict, warnings, Plots.of(roles, search, null));
    }

    private List<String> inspect(Roles roles, Pair pair) {
        List<String> warnings = new ArrayList<>(LogChecks.of(reference, true));
        warnings.addAll(LogChecks.of(sensor, false));
        for (boolean ofReference : new boolean[] {true, false}) {
            int spikes = (ofReference == roles.swapped() ? pair.sensor() : pair.body()).spikes();
            if (spikes > 0) {
                warnings.add("left out " + Words.count(spikes, "pose") + " of " + Words.log(ofReference)
                        + " that leapt away and back");
            }
        }
        return warnings;
    }

    private Calibration outcome(
            Roles roles, Verdict verdict, Refinement.Pass pass, List<String> remarks, Evidence evidence) {
        begin("estimating sigmas");
        Uncertainty sigmas = new Uncertainty(roles, pass);
        Status status = verdict.status();
        List<String> warnings = new ArrayList<>();
        if (status == Status.CONVERGED && !pass.isSettled(sigmas.time)) {
            status = Status.NOT_CONVERGED;
            warnings.add("the estimate did not settle; record a longer and livelier motion");
        }
        if (!verdict.message().isEmpty()) {
            warnings.add(verdict.message());
        }
        warnings.addAll(sigmas.warnings);
        warnings.addAll(remarks);
        InertialNoise inertial = pass.inertial();
        if (inertial != null && !inertial.jumps().isEmpty()) {
            warnings.add("left out " + Words.count(inertial.jumps().cardinality(), "pose")
                    + " around leaps or halts that the IMU did not feel");
        }
        Estimate x = pass.estimate();
        FactorGraph graph = new FactorGraph(roles.referenceOrigin());
        pass.solution().graph().factors().forEach(graph::add);
        return new Outcome(
                status,
                List.copyOf(warnings),
                roles.offset(x.offset()),
                sigmas.time,
                roles.mounting(x),
                sigmas.translation,
                sigmas.rotation,
                roles.scale(x),
                sigmas.scale,
                Optional.ofNullable(pass.inertial())
                        .map(noise -> new ImuEstimate(
                                !roles.swapped(), x.gyroBias(), x.accelBias(), x.gravity(), noise.imu())),
                List.copyOf(sigmas.weak),
                verdict.rivals(),
                GraphFile.of(graph, pass.solution().values()),
                evidence);
    }

    private Calibration failure(Verdict verdict, List<String> remarks, Evidence evidence) {
        List<String> warnings = new ArrayList<>(List.of(verdict.message()));
        warnings.addAll(remarks);
        double unknown = Double.POSITIVE_INFINITY;
        return new Outcome(
                verdict.status(),
                List.copyOf(warnings),
                0,
                unknown,
                SGal3.IDENTITY,
                Vector3.of(unknown, unknown, unknown),
                Vector3.of(unknown, unknown, unknown),
                1,
                scaled ? unknown : 0,
                Optional.empty(),
                List.of(),
                List.of(),
                GraphFile.of(new FactorGraph(), new Values()),
                evidence);
    }
}
