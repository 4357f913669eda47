package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;

class UserVariableCommandsTest {
    private static final Key<Beacon> BEACON = Symbol.of('b', Beacon.PLANE).at(0);

    @TempDir
    Path folder;

    @Test
    void solveGivesItsValueItsCovarianceAndAReport() throws IOException {
        Path graph = ranges(2, new Beacon(1, 1)), solved = folder.resolve("solved.pb"), page = folder.resolve("r.html");
        Run run = sgal("solve", graph, "--marginals", "all", "-o", solved, "--report", page)
                .exits(0);
        assertMentions(run, "b0: 0.1, 0.2");
        Beacon found = GraphFile.read(solved).values().get(BEACON);
        assertEquals(0, Math.hypot(found.x(), found.y()), 1e-6);
        assertTrue(Files.readString(page).contains("Range"));
        var json = sgal("solve", graph, "--marginals", "b0", "--reject-outliers", "--json")
                .exits(0)
                .json();
        var rows = json.getAsJsonObject("marginals").getAsJsonArray("b0");
        assertEquals(0.04, rows.get(1).getAsJsonArray().get(1).getAsDouble(), 1e-6);
    }

    @Test
    void checkNamesItWhenItIsFree() throws IOException {
        Run run = sgal("check", ranges(1, new Beacon(0, 0))).exits(0);
        assertTrue(run.out().lines().anyMatch(line -> line.contains("unobservable") && line.contains("b0")), run.out());
    }

    @Test
    void anUndefinedFactorIsReportedWithItsReason() throws IOException {
        Path graph = ranges(2, new Beacon(0, 200));
        for (Run run : List.of(
                sgal("check", graph),
                sgal("solve", graph, "--marginals", "all", "--report", folder.resolve("r.html")))) {
            assertMentions(run.exits(3), "the beacon is out of reach");
        }
    }

    @Test
    void convertKeepsItOrSaysThatItIsLeftOut() throws IOException {
        Path graph = ranges(2, new Beacon(1, 1)), text = folder.resolve("graph.txtpb");
        sgal("convert", graph, text).exits(0);
        assertEquals(GraphFile.read(graph).values(), GraphFile.read(text).values());
        assertMentions(sgal("convert", graph, folder.resolve("graph.g2o")).exits(0), "a beacon variable was left out");
        assertMentions(sgal("convert", graph, folder.resolve("graph.tum")).exits(0), "1 other variable");
    }

    @Test
    void aRecordThatBreaksItsCodecIsAnInputError() throws IOException {
        Path graph = Files.writeString(
                folder.resolve("bad.txtpb"),
                "variables { custom { [type.googleapis.com/google.protobuf.ListValue] {} } }");
        assertMentions(
                sgal("check", graph).exits(2),
                "bad.txtpb:1: variable 0: the codec of google.protobuf.ListValue failed");
    }

    /** A beacon at the origin, ranged from the x axis and then from the y axis. */
    private Path ranges(int count, Beacon guess) throws IOException {
        var graph = new FactorGraph();
        var values = new Values().insert(BEACON, guess);
        for (int i = 0; i < count; i++) {
            Key<SGal3> station = Key.of(i, SGal3.GROUP);
            values.insert(station, SGal3.ofPlanarPose(5 * (1 - i), 5 * i, 0), Components.PLANAR)
                    .fix(station);
            graph.add(new Beacon.Range(5), Noise.ofSigmas(0.1 * (i + 1)), station, BEACON);
        }
        Path file = folder.resolve("graph.json");
        GraphFile.of(graph, values).write(file);
        return file;
    }

    private static void assertMentions(Run run, String phrase) {
        assertTrue((run.out() + run.err()).contains(phrase), run.out() + run.err());
    }
}
