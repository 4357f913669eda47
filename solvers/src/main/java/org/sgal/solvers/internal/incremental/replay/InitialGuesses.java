package org.sgal.solvers.internal.incremental.replay;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.variable.Masks;
import org.sgal.solvers.internal.variable.VariableKind;
import org.sgal.solvers.internal.variable.VariableKinds;

/** Initial guesses for the variables of a replayed step, from the estimates of earlier ones. */
public final class InitialGuesses {
    private final Values values = new Values();
    private final VariableKinds kinds = new VariableKinds();
    private final Values stored;
    private final Function<Key<?>, @Nullable Object> estimates;

    private InitialGuesses(Values stored, Function<Key<?>, @Nullable Object> estimates) {
        this.stored = stored;
        this.estimates = estimates;
    }

    /** The estimates are null for the variables that are not known. */
    public static Values of(
            Collection<Key<?>> arriving,
            List<Factor> factors,
            Values stored,
            Function<Key<?>, @Nullable Object> estimates) {
        InitialGuesses guesses = new InitialGuesses(stored, estimates);
        Map<Key<?>, List<Factor>> byKey = new HashMap<>();
        factors.forEach(factor -> factor.keys()
                .forEach(key ->
                        byKey.computeIfAbsent(key, any -> new ArrayList<>()).add(factor)));
        for (Key<?> key : arriving) {
            guesses.add(key, byKey.getOrDefault(key, List.of()));
        }
        return guesses.values;
    }

    private void add(Key<?> key, List<Factor> factors) {
        VariableKind kind = kinds.of(stored, key);
        VariableNode node = new VariableNode(key, kind, stored.get(key), 0);
        Object value = node.pointValue;
        if (value instanceof SGal3 frame && kind.size() > 0 && kind.role().isInWorld()) {
            double[] guess = guess(key, frame, factors).toArray();
            // Only the parts that are free take the prediction.
            for (int k = Frames.VELOCITY; k < Frames.SIZE; k++) {
                guess[k] =
                        (kind.free() & (k < Frames.TIME ? Masks.VELOCITY : Masks.TIME)) == 0 ? node.given[k] : guess[k];
            }
            kind.restoreHeld(node.given, guess, 0);
            value = kind.value(guess, 0);
        }
        node.insertInto(values, value);
    }

    /** Predicts from the factor that measures most components. Among those, the nearest key marks the odometry. */
    private SGal3 guess(Key<?> key, SGal3 frame, List<Factor> factors) {
        SGal3 best = frame;
        long bestMeasured = -1, bestDistance = 0;
        for (Factor factor : factors) {
            for (int slot = 0; slot < Math.min(2, factor.keys().size()); slot++) {
                Key<?> other = factor.keys().get(slot);
                if (other.equals(key) || !other.type().equals(SGal3.GROUP) || stored.role(other) != Role.STATE) {
                    continue;
                }
                RelativeMeasurement relative = factor.residual() instanceof RelativeMeasurement measured
                                && factor.keys().get(1 - slot).equals(key)
                                && Masks.covers(measured.measured().mask(), Masks.PLANAR_POSITION)
                                && (slot == 0 || Problem.rigidComponents(factor) != 0)
                        ? measured
                        : null;
                long measured = relative == null ? 0 : relative.measured().count(),
                        distance = Math.abs(key.id() - other.id());
                if ((measured > bestMeasured || (measured == bestMeasured && distance < bestDistance))
                        && (values.contains(other) ? values.get(other) : estimates.apply(other))
                                instanceof SGal3 from) {
                    bestMeasured = measured;
                    bestDistance = distance;
                    best = predict(from, (SGal3) stored.get(other), frame, relative, slot == 0);
                }
            }
        }
        return best;
    }

    private static SGal3 predict(
            SGal3 from, SGal3 storedFrom, SGal3 stored, @Nullable RelativeMeasurement relative, boolean forwards) {
        SGal3 transferred = from.compose(storedFrom.between(stored));
        if (relative == null) {
            return transferred;
        }
        SGal3 measurement =
                forwards ? relative.measurement() : relative.measurement().inverse();
        if (relative.measured().equals(Components.ALL)) {
            return from.compose(measurement);
        }
        SGal3 pose = from.pose().compose(measurement.pose());
        SO3 rotation = (relative.measured().mask() & Masks.ROTATION) != 0 ? pose.rotation() : transferred.rotation();
        return SGal3.of(rotation, transferred.velocity(), pose.position(), transferred.time());
    }
}
