package example.codec;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.sgal.factors.Prior;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;
import org.sgal.solvers.LevenbergMarquardt;

/** Saves a graph with a factor of its own in each protobuf format, reads it back and solves it. */
public final class StoreHeight {
    public static void main(String[] args) throws IOException {
        var x = Symbol.of('x', SGal3.GROUP).at(0);
        // The prior says 0 m and the altimeter 5 m, with equal weight.
        var graph = new FactorGraph()
                .add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 1), x)
                .add(new Height(5), Noise.ofSigma(1, 1), Loss.huber(10), x);
        var guess = new Values().insert(x, SGal3.IDENTITY);

        for (String format : List.of("pb", "json", "txtpb")) {
            Path path = Path.of("target", "height." + format);
            GraphFile.of(graph, guess).write(path);
            GraphFile file = GraphFile.read(path);
            Values solved = LevenbergMarquardt.withDefaults()
                    .solve(file.graph(), file.values())
                    .values();
            System.out.printf(
                    Locale.ROOT,
                    "%s: height %.3f m%n",
                    format,
                    solved.get(x).position().z());
        }
    }
}
