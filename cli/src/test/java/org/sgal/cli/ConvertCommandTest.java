package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
    private static final String GRAPH = """
            VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1
            FIX 0
            VERTEX_SE3:QUAT 1 1.5 0 0 0 0 0.6 0.8
            EDGE_SE3:QUAT 0 1 1 0 0 0 0 0.6 0.8 10 0 0 0 3 0 20 0 0 0 0 30 0 0 0 400 1 0 500 0 600
            """;

    @TempDir
    Path folder;

    @Test
    void aGraphPassesThroughEveryFormatUnchanged() throws IOException {
        Path file = write("in.txt", GRAPH);
        for (String name : List.of("a.pb", "b.JSON.gz", "c.txtpb", "d.g2o")) {
            assertEquals(
                    "", sgal("convert", file, folder.resolve(name)).exits(0).err());
            file = folder.resolve(name);
        }
        assertEquals(GRAPH, Files.readString(file));
    }

    @Test
    void aGraphBecomesATrajectoryAndSaysWhatIsLost() throws IOException {
        Run run = sgal("convert", write("in.txt", GRAPH), folder.resolve("out.tum"), "--json")
                .exits(0);
        assertEquals(2, run.json().get("samples").getAsInt());
        assertTrue(run.err().contains("1 factor"), run.err());
        assertTrue(Files.readString(folder.resolve("out.tum")).endsWith("\n1.000000000 1.5 0 0 0 0 0.6 0.8\n"));
        sgal("convert", folder.resolve("in.txt"), folder.resolve("out.tum"), "--body", "b")
                .exits(2);
    }

    @Test
    void countsWhatWasWritten() throws IOException {
        Path graph = write("in.g2o", Graphs.LINE + "VERTEX_XY 9 1 1\nEDGE_SE2_XY 0 9 1 1 1 0 1\n");
        Run run = sgal("convert", graph, folder.resolve("out.graph"), "--json").exits(0);
        assertEquals(3, run.json().get("variables").getAsInt());
        assertEquals(3, run.json().get("factors").getAsInt());
    }

    @Test
    void aLogSaysHowManyColumnsAreLost() throws IOException {
        Path plain = write("plain.csv", "t,x,y,z,qx,qy,qz,qw\n0,1,2,3,0,0,0,1\n0.1,1,2,4,0,0,0,1\n");
        Path wide = write("wide.csv", "t,x,y,z,qx,qy,qz,qw,a,b\n0,1,2,3,0,0,0,1,7,8\n0.1,1,2,4,0,0,0,1,7,8\n");
        assertEquals(
                "", sgal("convert", plain, folder.resolve("a.tum")).exits(0).err());
        assertTrue(sgal("convert", wide, folder.resolve("b.tum")).exits(0).err().contains("left out 2 columns"));
    }

    @Test
    void fixesInTumSayWhatTheyLose() throws IOException {
        Path fixes = write("gps.csv", "t,lat,lon,eph\n1.0,48,11,2\n1.5,48.0001,11,2\n");
        String warnings =
                sgal("convert", fixes, folder.resolve("gps.tum")).exits(0).err();
        for (String loss : List.of("latitude 48.0 and longitude 11.0", "sigmas are left out", "planar is left out")) {
            assertTrue(warnings.contains(loss), warnings);
        }
        assertEquals(
                "", sgal("convert", fixes, folder.resolve("copy.csv")).exits(0).err());
    }

    @Test
    void flagsThatDoNothingToAGraphAreNamed() throws IOException {
        Path graph = write("in.g2o", GRAPH);
        Run run = sgal("convert", graph, folder.resolve("out.tum"), "--quaternion", "wxyz")
                .exits(0);
        assertTrue(run.err().contains("had no effect"), run.err());
        run = sgal("convert", graph, folder.resolve("out.pb"), "--body", "b").exits(0);
        assertTrue(run.err().contains("holds the whole graph"), run.err());
    }

    @Test
    void flagsSettleWhatALogLeavesOpen() throws IOException {
        Path log = write("log.txt", "0 1 2 3 0.8 0.6 0 0\n5000 1 2 3 0.8 0.6 0 0\n");
        Path out = folder.resolve("out.csv");
        assertTrue(sgal("convert", log, out).exits(2).err().contains("--time-unit"));
        assertFalse(Files.exists(out));
        sgal("convert", log, out, "--time-unit", "us", "--quaternion", "wxyz-conjugated")
                .exits(0);
        assertTrue(
                Files.readString(out).endsWith("\n5000000,1,2,3,0.8,-0.6,-0,-0" + ",0".repeat(9) + "\n"),
                Files.readString(out));
    }

    @Test
    void whatCannotBeConvertedExits2WithTheCause() throws IOException {
        Path log = write("log.tum", "0.5 1 2 3 0 0 0 1\n");
        assertTrue(sgal("convert", log, folder.resolve("out.pb")).exits(2).err().contains("is no graph"));
        assertTrue(
                sgal("convert", log, folder.resolve("out.xlsx")).exits(2).err().contains(".kitti"));
        Run run = sgal("convert", write("bad.g2o", GRAPH + "FIX x"), folder.resolve("out.pb"), "--json")
                .exits(2);
        assertTrue(run.json().get("error").getAsString().contains("bad.g2o:5:"));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
