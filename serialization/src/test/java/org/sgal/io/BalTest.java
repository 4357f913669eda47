package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.losses;
import static org.sgal.io.Graphs.read;
import static org.sgal.io.Graphs.text;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sgal.factors.Position;
import org.sgal.graph.Factor;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.SharedData;

class BalTest {
    /** The second camera is turned by a right angle about z. No one sees the last point. */
    static final String SCENE = """
            2 3 3
            0 0 101.5 200.25
            1 0 -199.5 150.5
            1 1 3.5 -4.25
            """
            + "0 0 0 0 0 0 500 0 0 0 0 1.5707963267948966 0.5 0 0 400 0.25 0.125 1 2 -5 0.5 0.25 -4 7 8 9 "
                    .replace(' ', '\n');

    @Test
    void pixelsFollowTheFormatsFormula() throws IOException {
        GraphFile file = read(SCENE);
        assertEquals("[c0, k0, c1, k1, p0, p1, p2]", file.values().keys().toString());
        assertArrayEquals(
                new double[] {100 - 101.5, 200 - 200.25},
                file.graph().factors().get(0).error(file.values()),
                1e-12);
        // The point is at (−1.5, 1, −5) in the second camera.
        double focal = 400 * (1 + 0.25 * 0.13 + 0.125 * 0.13 * 0.13);
        assertArrayEquals(
                new double[] {-0.3 * focal + 199.5, 0.2 * focal - 150.5},
                file.graph().factors().get(1).error(file.values()),
                1e-12);
    }

    @Test
    void ladybugHasItsStoredChi2AndKeepsItWhenWritten() throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/cameras/ladybug-49.txt"));
        assertEquals(1701824.921, Graphs.chi2(file), 1e-3);
        assertEquals(1701824.921, Graphs.chi2(read(text(file, GraphFormat.BAL))), 1e-3);
    }

    @Test
    void whatIsReadIsWrittenWhole() throws IOException {
        GraphFile file = read(SCENE);
        assertEquals(List.of(), losses(file, GraphFormat.BAL));
        GraphFile again = read(text(file, GraphFormat.BAL));
        assertEquals(file.graph().factors(), again.graph().factors());
        assertEquals(file.values().keys(), again.values().keys());
        assertEquals(Graphs.chi2(file), Graphs.chi2(again), 1e-8);
        assertEquals(7, GraphFormat.BAL.variablesWritten(file.graph(), file.values()));
        Graphs.assertSameGraph(file, read(SCENE.replace("\n0\n0\n0\n0\n0\n0\n500\n0\n0\n", "\n0 0 0 0 0 0 500 0 0\n")));
    }

    @Test
    void theWriterNamesWhatItCannotHold() throws IOException {
        GraphFile file = read(SCENE);
        Factor first = file.graph().factors().get(0);
        Key<SGal3> camera = Symbol.of('c', SGal3.GROUP).at(0);
        file.graph()
                .add(new Factor(first.residual(), Noise.ofSigma(2, 3), Loss.huber(1), first.keys()))
                .add(Position.of(Vector3.ZERO), Noise.ofSigma(3, 1), camera);
        file.values().fix(camera).insert(Symbol.of('b', RealVector.SPACE).at(0), RealVector.of(1));
        assertEquals(
                Set.of(
                        FileCode.NOISE_DROPPED,
                        FileCode.LOSS_DROPPED,
                        FileCode.FACTOR_DROPPED,
                        FileCode.CONSTRAINT_DROPPED,
                        FileCode.VARIABLE_DROPPED),
                Set.copyOf(losses(file, GraphFormat.BAL).stream()
                        .map(Finding::code)
                        .toList()));
        assertEquals(4, GraphFormat.BAL.factorsWritten(file.graph(), file.values()));
    }

    @Test
    void faultsNameTheirLineAndCause() {
        assertRefused(SCENE.replace("1 0 -199.5", "2 0 -199.5"), "in:3:", "not among the 2 cameras");
        assertRefused(SCENE.replace("1 1 3.5", "1 3 3.5"), "in:4:", "not among the 3 points");
        assertRefused(SCENE.replace("150.5", "nan"), "in:3:", "'nan'");
        assertRefused(SCENE.replace("2 3 3", "2 3 4"), "in:5:", "observation 4 of 4", "1 field");
        assertRefused(SCENE.replace("2 3 3", "2 3 2"), "in:4:", "camera 0 was due");
        assertRefused(SCENE.replace("2 3 3", "2 2 3"), "in:29:", "more follows the last of 2 points");
        assertRefused(SCENE.replace("2 3 3", "2 99999999 3"), "in:31:", "ends after 3 of 99999999 points");
        assertRefused(SCENE.replace("2 3 3", "2 3 99999999999"), "in:1:", "limit");
    }

    @Test
    void aFileThatIsCutAfterAnyLineIsRefused() {
        List<String> lines = SCENE.lines().toList();
        for (int kept = 1; kept < lines.size(); kept++) {
            assertRefused(String.join("\n", lines.subList(0, kept)), "in:" + kept + ":", "the file ends after");
        }
    }
}
