package org.sgal.solvers.internal.incremental;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sgal.graph.Finding;
import org.sgal.graph.MarginalResidual;
import org.sgal.lie.Manifold;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.internal.variable.Masks;

/** Decides which variables have become too old to keep. */
final class Window {
    /** A geodesic needs two frames, so a body keeps that many however old they are. */
    private static final int LEAST_FRAMES = 2;

    private final double lag;
    private final int frames;
    private final Map<Long, Body> bodies = new LinkedHashMap<>();
    /** The variables that are no frames, in the order of their arrival. */
    private final Set<Node> others = new LinkedHashSet<>();
    /** For each family of those, the last update that brought one. */
    private final Map<Family, Long> lastBorn = new HashMap<>();

    private boolean warnedOfNoFrames;

    private record Family(long letter, Manifold<?> type, int components) {
        static Family of(Node node) {
            return new Family(Timeline.letter(node.key), node.key.type(), node.kind.components());
        }
    }

    private record Frame(Node node, double time) {}

    private static final class Body {
        final ArrayDeque<Frame> frames = new ArrayDeque<>();
        double now = Double.NaN;
        /** A time that jumped by more than the lag, and counts once the next frame bears it out. */
        double jump = Double.NaN;

        boolean warned;
    }

    /** An infinite lag and the largest number of frames are no limits. */
    Window(double lag, int frames) {
        this.lag = lag;
        this.frames = frames;
    }

    boolean isLimited() {
        return lag < Double.POSITIVE_INFINITY || frames < Integer.MAX_VALUE;
    }

    void addFrame(Node node, double time, List<Finding> warnings) {
        Body body = bodies.computeIfAbsent(Timeline.letter(node.key), any -> new Body());
        body.frames.addLast(new Frame(node, time));
        if (time >= body.jump) {
            body.now = body.jump;
        }
        body.jump = Double.NaN;
        if (time > body.now + lag) {
            body.jump = time;
            warnings.add(
                    Finding.of(
                            SmootherCode.TIME_JUMPED_AHEAD,
                            node.key + " is stamped " + (time - body.now)
                                    + " s after the frames before it, which is more than the lag; the window follows only if the next frame does"));
        } else if (!(time <= body.now)) {
            body.now = time;
        }
        if (frames == Integer.MAX_VALUE
                && !body.warned
                && body.frames.size() > LEAST_FRAMES
                && body.frames.getFirst().time() == time) {
            body.warned = true;
            warnings.add(Finding.of(
                    SmootherCode.LAG_WITHOUT_TIMES,
                    node.key + " has the time of the oldest frame, " + time
                            + " s, so the lag removes nothing; give each frame its time, or use a window of frames"));
        }
    }

    void addOther(Node node, List<Finding> warnings) {
        if (bodies.isEmpty() && frames == Integer.MAX_VALUE && node.born > LEAST_FRAMES && !warnedOfNoFrames) {
            warnedOfNoFrames = true;
            warnings.add(Finding.of(
                    SmootherCode.LAG_WITHOUT_TIMES,
                    "no variable is a frame with a time, so the lag removes nothing; use a window of frames"));
        }
        others.add(node);
        lastBorn.put(Family.of(node), node.born);
    }

    /** The variables to marginalize now. They stay listed until they are removed. */
    List<Node> expired() {
        Set<Node> expired = new LinkedHashSet<>();
        long born = -1;
        for (Body body : bodies.values()) {
            int left = body.frames.size();
            List<Node> ahead = new ArrayList<>();
            for (Frame frame : body.frames) {
                if (left - ahead.size() <= LEAST_FRAMES) {
                    break;
                }
                if (left > frames || frame.time() < body.now - lag) {
                    // One that was stamped far ahead goes with those that came after it.
                    expired.addAll(ahead);
                    expired.add(frame.node());
                    left -= 1 + ahead.size();
                    ahead.clear();
                    born = Math.max(born, frame.node().born);
                } else if (frame.time() > body.now + lag) {
                    ahead.add(frame.node());
                } else {
                    break;
                }
            }
        }
        if (bodies.isEmpty()) {
            born = lastUpdateOutside();
        }
        List<Node> unused = new ArrayList<>();
        for (Node node : others) {
            if (node.born > born) {
                break;
            }
            if (lastBorn.getOrDefault(Family.of(node), node.born) > node.born
                    && !isInUse(node, expired)
                    && !belongsToSensor(node)) {
                unused.add(node);
            }
        }
        expired.addAll(unused);
        return new ArrayList<>(expired);
    }

    void remove(List<Node> nodes) {
        Set<Node> gone = new HashSet<>(nodes);
        others.removeAll(gone);
        for (Body body : bodies.values()) {
            while (!body.frames.isEmpty()
                    && gone.contains(body.frames.getFirst().node())) {
                body.frames.removeFirst();
            }
        }
    }

    /** Whether a measurement joins it to a frame that stays. */
    private boolean isInUse(Node node, Set<Node> expired) {
        for (int k = node.terms.size() - 1; k >= 0; k--) {
            Term term = node.terms.get(k);
            boolean framed = false, stays = !(term.factor.residual() instanceof MarginalResidual);
            for (Node other : term.arguments) {
                framed |= !others.contains(other);
                stays &= !expired.contains(other);
            }
            if (framed && stays) {
                return true;
            }
        }
        return false;
    }

    /** Where there are no frames at all, each update that brings variables counts as one. */
    private long lastUpdateOutside() {
        long[] updates = others.stream().mapToLong(node -> node.born).distinct().toArray();
        return updates.length > frames ? updates[updates.length - frames - 1] : -1;
    }

    /** Whether it is a clock or a mounting that no factor hands over to a later one, as a random walk would. */
    private static boolean belongsToSensor(Node node) {
        int components = node.kind.components();
        return node.kind.isFrame()
                && (components == Masks.TIME || components == Masks.MOUNTING)
                && node.terms.stream()
                        .filter(term -> !(term.factor.residual() instanceof MarginalResidual))
                        .flatMap(term -> Arrays.stream(term.arguments))
                        .noneMatch(other -> Family.of(other).equals(Family.of(node))
                                && Long.compareUnsigned(other.key.id(), node.key.id()) > 0);
    }
}
