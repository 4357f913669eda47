package example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.sgal.factors.TimeOffset;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;
import org.sgal.solvers.LevenbergMarquardt;

/** Finds a clock's offset from two readings of it against a reference, and saves the solved graph. */
public final class ClockOffset {
    public static void main(String[] args) throws IOException {
        var clock = Symbol.of('c', SGal3.GROUP);
        var graph = new FactorGraph()
                .add(TimeOffset.of(0.24), Noise.ofSigma(1, 0.01), clock.at(0), clock.at(1))
                .add(TimeOffset.of(0.26), Noise.ofSigma(1, 0.01), clock.at(0), clock.at(1));
        var guess = new Values()
                .insert(clock.at(0), SGal3.IDENTITY, Components.TIME)
                .insert(clock.at(1), SGal3.IDENTITY, Components.TIME)
                .fix(clock.at(0));

        Values solved = LevenbergMarquardt.withDefaults().solve(graph, guess).values();
        System.out.printf(
                Locale.ROOT, "offset %.3f s%n", solved.get(clock.at(1)).time());
        GraphFile.of(graph, solved).write(Path.of("target", "clocks.pb"));
    }
}
