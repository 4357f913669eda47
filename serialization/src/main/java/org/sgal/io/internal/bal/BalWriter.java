package org.sgal.io.internal.bal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** Writes the projections of BAL's model with their cameras and points, and warns of all else. */
public final class BalWriter {
    private record Camera(Key<?> pose, Key<?> intrinsics) {}

    private final List<Factor> observations = new ArrayList<>();
    private final Values values;
    private final Warnings warnings;

    /** Each with its number in the file. */
    private final Map<Camera, Integer> cameras = new LinkedHashMap<>();

    private final Map<Key<?>, Integer> points = new LinkedHashMap<>();

    /** Chooses what to write, and warns of the rest. */
    public BalWriter(FactorGraph graph, Values values, Warnings warnings) {
        this.values = values;
        this.warnings = warnings;
        chooseObservations(graph);
        number();
        warnOfVariables();
    }

    public int countVariables() {
        return 2 * cameras.size() + points.size();
    }

    public int countFactors() {
        return observations.size();
    }

    public void write(OutputStream stream) throws IOException {
        TextWriter out = new TextWriter(stream, ' ');
        out.id(cameras.size()).id(points.size()).id(observations.size()).endLine();
        for (Factor factor : observations) {
            out.id(cameras.getOrDefault(cameraOf(factor), 0))
                    .id(points.getOrDefault(factor.keys().get(1), 0));
            out.numbers(((Projection) factor.residual()).pixel().toArray(), 0, 2)
                    .endLine();
        }
        for (Camera camera : cameras.keySet()) {
            SGal3 toCamera = ((SGal3) values.get(camera.pose)).pose().inverse();
            writeColumn(out, toCamera.rotation().log().toArray());
            writeColumn(out, toCamera.position().toArray());
            writeColumn(out, ((RealVector) values.get(camera.intrinsics)).toArray());
        }
        for (Key<?> point : points.keySet())
            writeColumn(out, ((SGal3) values.get(point)).position().toArray());
        out.flush();
    }

    private void chooseObservations(FactorGraph graph) {
        for (int f = 0; f < graph.size(); f++) {
            Factor factor = graph.factors().get(f);
            if (!isObservation(factor)) {
                lose(
                        FileCode.FACTOR_DROPPED,
                        "a factor of type " + factor.residual().getClass().getSimpleName() + " was left out",
                        "factor " + f);
                continue;
            }
            Noise noise = factor.noise();
            if (noise.information(0, 0) != 1 || noise.information(1, 1) != 1 || noise.information(0, 1) != 0) {
                lose(FileCode.NOISE_DROPPED, "noise other than one pixel was left out", "factor " + f);
            }
            if (factor.loss().isRobust()) lose(FileCode.LOSS_DROPPED, "a robust loss was left out", "factor " + f);
            observations.add(factor);
        }
    }

    /** In the order of the variables. A camera that sees nothing is known by the keys that the reader gives. */
    private void number() {
        Set<Camera> found = new HashSet<>();
        for (Factor factor : observations) found.add(cameraOf(factor));
        for (int k = 0; values.contains(BalReader.CAMERA.at(k)); k++) {
            Camera camera = new Camera(BalReader.CAMERA.at(k), BalReader.INTRINSICS.at(k));
            if (isPose(camera.pose) && isIntrinsics(camera.intrinsics)) found.add(camera);
        }
        Comparator<Camera> byPose = Comparator.comparingInt(camera -> values.indexOf(camera.pose));
        for (Camera camera : found.stream()
                .sorted(byPose.thenComparingInt(each -> values.indexOf(each.intrinsics)))
                .toList()) {
            cameras.put(camera, cameras.size());
        }
        for (Key<?> key : values.keys()) {
            if (isPoint(key)) points.put(key, points.size());
        }
    }

    private void warnOfVariables() {
        Set<Key<?>> written = new HashSet<>(points.keySet());
        for (Camera camera : cameras.keySet()) {
            for (Key<?> key : List.of(camera.pose, camera.intrinsics)) {
                if (!written.add(key))
                    lose(FileCode.CONSTRAINT_DROPPED, "that cameras share a variable was left out", key.toString());
            }
        }
        for (Key<?> key : values.keys()) {
            if (written.contains(key)) warnOfDescription(key);
            else
                lose(
                        FileCode.VARIABLE_DROPPED,
                        "a variable that is no camera and no point was left out",
                        key.toString());
        }
    }

    private void warnOfDescription(Key<?> key) {
        Components read = isPoint(key) ? Components.POINT : isPose(key) ? Components.POSE : Components.ALL;
        if (values.isFixed(key)) {
            lose(FileCode.CONSTRAINT_DROPPED, "that a variable is fixed was left out", key.toString());
        } else if (!values.components(key).equals(read)) {
            lose(FileCode.CONSTRAINT_DROPPED, "a variable's own set of free components was left out", key.toString());
        }
        if (values.role(key) != Role.infer(key.type(), read)) {
            lose(FileCode.ROLE_DROPPED, "a variable's role was left out", key.toString());
        }
        if (values.heldEntries(key).length > 0) {
            lose(FileCode.HELD_ENTRIES_DROPPED, "that some intrinsics are held was left out", key.toString());
        }
    }

    private static Camera cameraOf(Factor observation) {
        return new Camera(observation.keys().get(0), observation.keys().get(2));
    }

    private boolean isObservation(Factor factor) {
        return factor.residual() instanceof Projection projection
                && projection.model() == CameraModel.BAL
                && !projection.mounted()
                && isPose(factor.keys().get(0))
                && isPoint(factor.keys().get(1))
                && isIntrinsics(factor.keys().get(2));
    }

    private boolean isPoint(Key<?> key) {
        return values.get(key) instanceof SGal3 && values.role(key) == Role.LANDMARK;
    }

    private boolean isPose(Key<?> key) {
        return values.get(key) instanceof SGal3 && !isPoint(key);
    }

    private boolean isIntrinsics(Key<?> key) {
        return values.contains(key) && values.get(key) instanceof RealVector vector && vector.dimension() == 3;
    }

    private static void writeColumn(TextWriter out, double[] numbers) throws IOException {
        for (double number : numbers) out.number(number).endLine();
    }

    private void lose(FileCode code, String what, String place) {
        warnings.tally(code, place, what + ", as BAL cannot hold it; write .pb to keep it");
    }
}
