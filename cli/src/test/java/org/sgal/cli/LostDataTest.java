package org.sgal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command replaces a file with less than it held. In a command, {@code ~} stands for the test's folder. */
class LostDataTest {
    private static final String POSES = "0.5 1 2 3 0 0 0 1\n0.6 1 2 4 0 0 0 1\n";
    private static final String IMU = """
            #timestamp [ns],w_RS_S_x,w_RS_S_y,w_RS_S_z,a_RS_S_x,a_RS_S_y,a_RS_S_z
            1403636579758555392,0.1,0.2,0.3,0,0,9.8
            1403636579763555584,0.1,0.2,0.3,0,0,9.8
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        write("euroc.csv", """
                #timestamp [ns],p_x,p_y,p_z,q_w,q_x,q_y,q_z,v_x,v_y,v_z,b_w_x,b_w_y,b_w_z,b_a_x,b_a_y,b_a_z
                1403636579758555392,1,2,3,1,0,0,0,0.5,0,0,0.01,0,0,0.1,0,0
                1403636579763555584,1,2,4,1,0,0,0,0.5,0,0,0.01,0,0,0.1,0,0
                """);
        write("graph.txt", "VERTEX2 0 0 0 0\nVERTEX2 1 1 0 0\nEDGE2 0 1 1 0 0 1 0 1 1 0 0\n");
        write("poses.txt", "1 0 0 0 0 1 0 0 0 0 1 0\n1 0 0 1 0 1 0 0 0 0 1 0\n");
        write("times.txt", "0.0\n0.1\n");
        write("stamps.txt", "0.0\n0.1\n");
        write("b.kitti.times", "0.0\n0.1\n");
        write("a.tum", POSES);
        write("early.tum", POSES.replace("0.5", "1.5").replace("0.6", "1.500001"));
        write("repeats.tum", POSES + "0.6 9 9 9 0 0 0 1\n");
        write("real/imu.csv", IMU);
        write("maps/line.g2o", Graphs.LINE);
        write("maps/tagged.g2o", Graphs.LINE + "ROBOTLASER1 0 1 2\n");
        write("landmark.graph", Graphs.LINE + "VERTEX_XY 9 1 1\nEDGE_SE2_XY 0 9 1 1 1 0 1\n");
        write("indefinite.g2o", Graphs.LINE + "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 -1\n");
        write("cameras.g2o", "VERTEX_CAM 2 0 0 0 0 0 0 1 500 500 320 240 0.1\n");
        write("camchain.yaml", "cam0:\n  camera_model: pinhole\n  intrinsics: [458.6, 457.2, 367.2, 248.3]\n");
        write("settings.json", "{\"name\": \"rig\"}\n");
        write("index.html", "<p>Notes</p>\n");
        link("to-line.html", "maps/line.g2o");
        link("to-tagged.g2o", "maps/tagged.g2o");
        link("to-stamps.pb", "stamps.txt");
        link("to-new.html", "new.pb");
        link("to-new.pb", "new.pb");
        link("here", ".");
        Files.createLink(folder.resolve("hard.g2o"), folder.resolve("maps/tagged.g2o"));
        Files.createLink(folder.resolve("hard.html"), folder.resolve("maps/line.g2o"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "convert ~/euroc.csv ~/euroc.csv",
                "convert ~/a.tum ~/euroc.csv",
                "convert ~/a.tum ~/real/imu.csv",
                "convert ~/repeats.tum ~/repeats.tum",
                "convert ~/graph.txt ~/graph.txt",
                "convert ~/a.tum ~/graph.txt",
                "convert ~/poses.txt ~/times.txt",
                "convert ~/poses.txt ~/stamps.txt --times ~/stamps.txt",
                "convert ~/a.tum ~/b.kitti",
                "convert ~/landmark.graph ~/landmark.graph",
                "calibrate ~/a.tum ~/poses.txt --times ~/stamps.txt -o ~/stamps.txt",
                "calibrate ~/a.tum ~/poses.txt --times ~/stamps.txt --save-graph ~/to-stamps.pb",
                "calibrate ~/a.tum ~/poses.txt -o ~/times.txt",
                "calibrate ~/a.tum ~/real/imu.csv -o ~/camchain.yaml",
                "calibrate ~/a.tum ~/real/imu.csv --save-graph ~/new.pb --report ~/to-new.html",
                "solve ~/maps/tagged.g2o -o ~/maps/tagged.g2o --skip-unknown-tags",
                "solve ~/maps/tagged.g2o -o ~/maps --skip-unknown-tags",
                "solve ~/maps -o ~/maps --skip-unknown-tags",
                "solve ~/maps -o ~/here/maps --skip-unknown-tags --resume",
                "solve ~/maps/tagged.g2o -o ~/to-tagged.g2o --skip-unknown-tags",
                "solve ~/maps/tagged.g2o -o ~/hard.g2o --skip-unknown-tags",
                "solve ~/landmark.graph -o ~/landmark.graph",
                "solve ~/indefinite.g2o -o ~/indefinite.g2o",
                "solve ~/maps/line.g2o -o ~/settings.json",
                "solve ~/maps/line.g2o -o ~/maps/tagged.g2o",
                "convert ~/maps/line.g2o ~/cameras.g2o",
                "replay ~/maps/line.g2o -o ~/indefinite.g2o",
                "simulate sphere -o ~/maps/tagged.g2o",
                "solve ~/maps/line.g2o --report ~/to-line.html",
                "solve ~/maps/line.g2o --report ~/hard.html",
                "solve ~/maps/line.g2o --report ~/index.html",
                "solve ~/maps/line.g2o -o ~/new.pb --report ~/to-new.html",
                "solve ~/maps -o ~/solved --report ~/to-line.html",
                "simulate sphere -o ~/new.pb --truth ~/to-new.pb",
                "simulate sphere -o ~/new.pb --truth ~/here/new.pb",
                "simulate sphere -o ~/maps/tagged.g2o --truth ~/hard.g2o",
                "simulate logs -o ~/real",
                "sample --plot ~/to-line.html"
            })
    void isRefusedBeforeAnythingIsWritten(String command) throws IOException {
        refused(command);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "convert ~/a.tum ~/a.tum",
                "convert ~/poses.txt ~/poses.txt",
                "convert ~/real/imu.csv ~/real/imu.csv",
                "convert ~/euroc.csv ~/out.csv",
                "convert ~/early.tum ~/out.csv",
                "convert ~/euroc.csv ~/out.csv.gz",
                "convert ~/euroc.csv ~/out.kitti",
                "convert ~/graph.txt ~/out.txt",
                "convert ~/graph.txt ~/out.csv",
                "convert ~/graph.txt ~/out.kitti.gz",
                "convert ~/graph.txt ~/out.json.gz",
                "convert ~/graph.txt ~/out.txtpb",
                "convert ~/landmark.graph ~/out.graph",
                "solve ~/maps/line.g2o -o ~/maps/line.g2o --skip-unknown-tags --report ~/out.html",
                "solve ~/maps/line.g2o ~/maps/line.g2o -o ~/maps",
                "solve ~/maps -o ~/solved --skip-unknown-tags --report ~/out.html",
                "simulate sphere --variables 9 -o ~/out.pb --truth ~/truth.json",
                "simulate logs --seconds 2 -o ~/rig",
                "simulate logs --seconds 2 --offset -1e6 --motion still --noise 0 -o ~/rig",
                "sample --samples 9 --plot ~/out.png",
                "sample --samples 9 --plot ~/out.html"
            })
    void losesNothingAndRunsAgain(String command) {
        run(command).exits(0);
        run(command).exits(0);
    }

    @Test
    void whatOtherProgramsOrRenumberingPutIntoAGraphStays() throws IOException {
        write("links.g2o", "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1 0\nEDGE_SE2 0 1 1.2 0 0 1 0 0 1 0 1 1\n");
        refused("solve ~/links.g2o -o ~/links.g2o");
        run("simulate sphere --variables 9 -o ~/letters.pb").exits(0);
        run("convert ~/letters.pb ~/numbers.g2o --renumber").exits(0);
        refused("solve ~/numbers.g2o -o ~/numbers.g2o");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PARAMS_SE2OFFSET 3 0.4 0 0\n",
                "PARAMS_SE2OFFSET 3 0.4 0 0\nEDGE_SE2_OFFSET 0 1 3 3 1 0 0 1 0 0 1 0 1\n",
                "VERTEX_PLANE 70 0 0 1 0 0 0 0\n",
                "CAMERA left fx=400\n"
            })
    void linesThatNoFactorKeepsStay(String lines) throws IOException {
        write("more.g2o", lines + Graphs.LINE);
        refused("solve ~/more.g2o -o ~/more.g2o");
    }

    @Test
    void offsetsThatAreKeptOrSayNothingAreNoLoss() throws IOException {
        write("seen.g2o", Graphs.LINE + """
                PARAMS_SE2OFFSET 2 0 0 0
                PARAMS_SE3OFFSET 3 0.4 0 0 0 0 0 1
                EDGE_SE3_TRACKXYZ 60 70 3 1 1 1 1 0 0 1 0 1
                """);
        run("solve ~/seen.g2o -o ~/seen.g2o").exits(0);
        assertTrue(Files.readString(folder.resolve("seen.g2o")).contains(" 0.4 0 0 0 0 0 1\n"));
    }

    @Test
    void aFormerKeyFarIntoTheFileStays() throws IOException {
        write(
                "late.g2o",
                "# a long preface\n".repeat(3000) + Graphs.LINE + "# more\n".repeat(9000) + "# vertex 1 was l1\n");
        refused("convert ~/late.g2o ~/late.g2o");
    }

    @Test
    void anotherProgramsMessageUnderAGraphsNameStays() throws IOException {
        write("model.pb", "\n\24\n\5input\22\13Placeholder\"\2\10\33");
        write("nodes.txtpb", "node { calculator: \"Detector\" }\n");
        write("rig.json", "{\"format_version\": 2, \"variables\": [\"PATH\"]}");
        for (String name : new String[] {"model.pb", "nodes.txtpb", "rig.json"}) {
            refused("solve ~/maps/line.g2o -o ~/" + name);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pb", "json", "txtpb"})
    void aCutOrReformattedGraphIsReplaced(String extension) throws IOException {
        String command = "convert ~/maps/line.g2o ~/out." + extension;
        Path out = folder.resolve("out." + extension);
        run(command).exits(0);
        byte[] whole = Files.readAllBytes(out);
        Files.write(out, Arrays.copyOf(whole, whole.length / 2));
        run(command).exits(0);
        // Protobuf's tools may write no header, or the text forms with other spacing.
        int from = extension.equals("pb") ? 2 + whole[1] : 0;
        String text = new String(whole, from, whole.length - from, ISO_8859_1);
        Files.writeString(out, from > 0 ? text : text.replaceAll("#.*\n", "").replace("{", "{ "), ISO_8859_1);
        run(command).exits(0);
    }

    @Test
    void aRealLogAmongSimulatedOnesStays() throws IOException {
        run("simulate logs --seconds 2 -o ~/rig").exits(0);
        run("simulate logs --seconds 1 --seed 5 -o ~/rig").exits(0);
        write("rig/imu.csv", IMU);
        refused("simulate logs -o ~/rig");
    }

    @Test
    void aCalibrationIsReplacedUntilItsUserAddsToIt() throws IOException {
        run("simulate logs --seconds 15 -o ~/rig").exits(0);
        String command = "calibrate ~/rig/mocap.tum ~/rig/camera.tum -o ~/result.yaml";
        run(command).exits(0);
        run(command).exits(0);
        Files.writeString(folder.resolve("result.yaml"), "  intrinsics: [1, 2, 3, 4]\n", StandardOpenOption.APPEND);
        refused(command);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mocap.tum ~/rig/gps.csv", "imu.csv ~/rig/gps.csv ~/rig/mocap.tum"})
    void everyOutputOfACalibrationIsReplacedByTheNext(String logs) {
        run("simulate logs --seconds 12 --sensor gps -o ~/rig").exits(0);
        String command =
                "calibrate ~/rig/" + logs + " -o ~/cal.yaml.gz --save-graph ~/cal.pb --trajectory ~/fused.kitti"
                        + " --aligned ~/aligned --report ~/cal.html";
        int code = run(command).code();
        assertNotEquals(2, code);
        assertTrue(Files.exists(folder.resolve("cal.yaml.gz")));
        run(command).exits(code);
    }

    private void refused(String command) throws IOException {
        Map<Path, String> before = contents();
        String message = run(command).exits(2).err();
        assertTrue(message.contains("would replace"), message);
        assertEquals(before, contents());
    }

    private Run run(String command) {
        return Run.sgal(Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace("~", folder.toString()))
                .toArray());
    }

    private Map<Path, String> contents() throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.isRegularFile(file) ? Files.readString(file, ISO_8859_1) : "");
            }
        }
        return contents;
    }

    private void write(String name, String text) throws IOException {
        Graphs.write(folder.resolve(name), text);
    }

    private void link(String name, String target) throws IOException {
        Files.createSymbolicLink(folder.resolve(name), Path.of(target));
    }
}
