package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.testing.SharedData;

class SolveCommandTest {
    @TempDir
    Path folder;

    private Path line;

    @BeforeEach
    void writeGraph() throws IOException {
        line = Graphs.write(folder.resolve("line.g2o"), Graphs.LINE);
    }

    private static double number(JsonObject json, String key) {
        return json.get(key).getAsDouble();
    }

    @ParameterizedTest
    @CsvSource({"lm,auto", "lm,file", "gn,auto", "gn,file"})
    void printsThePromisedKeys(String method, String start) {
        JsonObject json = sgal("solve", line, "--json", "--method", method, "--init", start)
                .exits(0)
                .json();
        assertEquals(line.toString(), json.get("input").getAsString());
        assertEquals("converged", json.get("status").getAsString());
        assertEquals(3, number(json, "variables"));
        assertEquals(3, number(json, "factors"));
        assertEquals(0.09, number(json, "initial_chi2"), 1e-12);
        assertEquals(Graphs.LINE_CHI2, number(json, "final_chi2"), 1e-9);
        assertEquals(3, number(json, "degrees_of_freedom"));
        assertTrue(json.has("iterations") && number(json, "solve_seconds") > 0);
        assertTrue(json.get("warnings").isJsonArray());
        assertEquals("[]", json.get("unobservable").toString());
        assertEquals("[\"0\"]", json.get("anchors").toString());
        assertFalse(json.has("marginals") || json.has("outliers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.pb", "out.json", "out.txtpb", "out.g2o.gz", "line.g2o"})
    void theOutputHoldsTheOptimum(String name) {
        sgal("solve", line, "-o", folder.resolve(name)).exits(0);
        JsonObject json = sgal("solve", folder.resolve(name), "--max-iterations", 0, "--json")
                .exits(0)
                .json();
        assertEquals("evaluated", json.get("status").getAsString());
        assertEquals(Graphs.LINE_CHI2, number(json, "initial_chi2"), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"quaternion,464.1451154", "rotation-vector,1035.850665"})
    void readsInformationEitherWay(String form, double bestKnown) {
        Path grid = SharedData.path("data/graphs/smallGrid3D.g2o");
        JsonObject json =
                sgal("solve", grid, "--json", "--information", form).exits(0).json();
        assertEquals(bestKnown, number(json, "final_chi2"), 1e-4 * bestKnown);
    }

    @Test
    void theReadmesExampleRecoversItsOffset() {
        Run run = sgal("solve", "../examples/two-clocks.pb", "--json").exits(0);
        assertEquals(0.25, number(run.json().getAsJsonObject("clock_offsets"), "c0"), 0.005);
        assertEquals("", run.err());
    }

    @Test
    void runningOutOfIterationsIsDoubtfulButStillPrinted() {
        Path grid = SharedData.path("data/graphs/smallGrid3D.g2o");
        Run run = sgal("solve", grid, "--json", "--init", "file", "--max-iterations", 1)
                .exits(3);
        assertEquals("max_iterations", run.json().get("status").getAsString());
        assertTrue(run.err().startsWith("warning: "), run.err());
    }

    @ParameterizedTest
    @CsvSource({"huber:0.1,0.05", "cauchy:0.3,0.06238324625", "geman-mcclure:0.3,0.045", "none,0.09", "tukey,0.0898771"
    })
    void appliesTheLoss(String loss, double expected) {
        JsonObject json = sgal("solve", line, "--json", "--max-iterations", 0, "--loss", loss)
                .exits(0)
                .json();
        assertEquals(expected, number(json, "final_chi2"), 1e-6);
    }

    @Test
    void listsOutliersAndKeepsThemInTheOutput() throws IOException {
        Path clean = Graphs.write(folder.resolve("clean.g2o"), Graphs.laps(30));
        Path spoilt = Graphs.write(folder.resolve("spoilt.g2o"), Graphs.laps(30) + Graphs.edge(3, 47, 1, 2, 0.5));
        Path output = folder.resolve("out.g2o");
        JsonObject json = sgal("solve", spoilt, "--json", "--reject-outliers", "-o", output)
                .exits(0)
                .json();
        assertEquals(1, json.getAsJsonArray("outliers").size());
        JsonObject outlier = json.getAsJsonArray("outliers").get(0).getAsJsonObject();
        assertEquals(89, number(outlier, "factor"));
        assertEquals("[\"3\",\"47\"]", outlier.get("keys").toString());
        assertEquals(number(sgal("solve", clean, "--json").json(), "final_chi2"), number(json, "final_chi2"), 1e-4);
        assertEquals(90, number(sgal("check", output, "--json").json(), "factors"));
    }

    @Test
    void exitsThreeWhereTwoClosuresMakeTwoEquallyGoodMaps() throws IOException {
        var text = new StringBuilder();
        for (int i = 0; i < 100; i++) {
            text.append(Graphs.edge(i, i + 1, 1, 0, 0));
        }
        // The odometry's length is uncertain by 0.2 m, so it allows either closure, but they exclude each other.
        text.append(Graphs.edge(0, 100, 100.4, 0, 0)).append(Graphs.edge(0, 100, 99.6, 0, 0));
        Path torn = Graphs.write(folder.resolve("torn.g2o"), text.toString());
        JsonObject json =
                sgal("solve", torn, "--json", "--reject-outliers").exits(3).json();
        assertEquals("ambiguous", json.get("status").getAsString());
        assertEquals(1, json.getAsJsonArray("outliers").size());
        assertTrue(json.get("warnings").toString().contains("cannot decide between two maps"));
    }

    @Test
    void givesMarginalsOverTheFreeComponents() {
        JsonObject some = sgal("solve", line, "--json", "--marginals", "1,2")
                .exits(0)
                .json()
                .getAsJsonObject("marginals");
        assertEquals("[1, 2]", some.keySet().toString());
        assertEquals(3, some.getAsJsonArray("2").size());
        // Along x, a path of variance 2 lies beside one of variance 1.
        assertEquals(
                2.0 / 3, some.getAsJsonArray("2").get(0).getAsJsonArray().get(0).getAsDouble(), 1e-6);
        assertTrue(sgal("solve", line, "--marginals", "all").exits(0).out().contains("2: x 0.816, y "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "check"})
    void namesWhatIsUnobservable(String command) throws IOException {
        Path graph = Graphs.write(folder.resolve("free.g2o"), "EDGE_SE2 0 1 1 0 0 5 0 0 5 0 0\n");
        var found = sgal(command, graph, "--json").exits(0).json().getAsJsonArray("unobservable");
        assertEquals(1, found.size());
        assertEquals("1", found.get(0).getAsJsonObject().get("variable").getAsString());
        assertEquals("rotation", found.get(0).getAsJsonObject().get("part").getAsString());
        assertTrue(sgal(command, graph).out().contains("1: rotation about (0, 0, "));
    }

    @Test
    void checkNamesPartsAndTheWorstFactor() throws IOException {
        Path graph = Graphs.write(folder.resolve("parts.g2o"), Graphs.LINE + Graphs.edge(7, 8, 1, 0, 0));
        Run run = sgal("check", graph, "--json").exits(0);
        assertEquals("[\"0\",\"7\"]", run.json().get("anchors").toString());
        assertEquals(0.09, number(run.json(), "chi2"), 1e-12);
        assertEquals(2, number(run.json().getAsJsonArray("worst_factors").get(0).getAsJsonObject(), "factor"));
        assertTrue(run.err().startsWith("warning: "), run.err());
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "check"})
    void badInputNamesItsLine(String command) throws IOException {
        Path graph = Graphs.write(folder.resolve("bad.g2o"), Graphs.LINE + "EDGE_SE2 0 1 1 0\n");
        Run run = sgal(command, graph, "--json").exits(2);
        assertEquals("[input, status, error]", run.json().keySet().toString());
        assertTrue(run.err().contains("bad.g2o:7"), run.err());
        assertFalse(run.err().contains("\tat "), run.err());
    }

    @ParameterizedTest
    @CsvSource({"-o,nowhere/out.pb", "-o,out.xyz", "--report,nowhere/page.html", "--report,line.g2o"})
    void aBadTargetIsReportedBeforeTheInputIsRead(String flag, String target) throws IOException {
        String message = sgal(
                        "solve", Graphs.write(folder.resolve("bad.g2o"), "nonsense"), flag, folder.resolve(target))
                .exits(2)
                .err();
        assertTrue(message.contains(target + ": "), message);
        assertEquals(Graphs.LINE, Files.readString(line));
    }

    @ParameterizedTest
    @CsvSource({
        "--threads=0,from 1 to",
        "--jobs=-1,from 1 to",
        "--max-iterations=-1,0 or more",
        "--method=newton,'lm, gn'",
        "--loss=soft,geman-mcclure",
        "--loss=huber:0,positive",
        "--loss=huber:NaN,positive",
        "--marginals=x9,no such variable",
        "--marginals=?,such as",
        "--resume,-o"
    })
    void aBadFlagGetsItsRemedy(String flag, String remedy) {
        Run run = sgal("solve", line, flag).exits(2);
        assertTrue(run.err().contains(remedy), run.err());
        assertEquals("", run.out());
    }
}
