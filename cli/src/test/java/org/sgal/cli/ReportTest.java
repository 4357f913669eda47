package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    /** With the folder before it, this name holds a script's end tag. */
    private static final String MARKUP = "</script><img src=x onerror=alert(1)><!--&\"'.g2o";

    @TempDir
    Path folder;

    private Path page() {
        return folder.resolve("report.html");
    }

    private Browser open() throws Exception {
        Browser shown = Browser.open(page());
        assertFalse(shown.document().contains("<img"), "a file's name became markup");
        return shown;
    }

    @Test
    void aSolveDrawsItsMapsAndListsWhatItRejected() throws Exception {
        Path graph = Graphs.write(folder.resolve(MARKUP), Graphs.laps(30) + Graphs.edge(3, 47, 1, 2, 0.5));
        sgal("solve", graph, "--reject-outliers", "--marginals", "all", "--report", page())
                .exits(0);
        Browser shown = open();
        assertEquals(3, shown.plots());
        assertTrue(Browser.bluePixels(shown.screenshot()) > 500);
        assertTrue(shown.document().contains("&lt;/script&gt;&lt;img src=x"));
        assertTrue(shown.document().matches("(?s).*Rejected factors.*\\[3, 47].*"));
        for (String series : new String[] {"loop closures", "rejected", "95 % ellipses"}) {
            assertTrue(Files.readString(page()).contains("\"name\":\"" + series + "\""), series);
        }
    }

    @Test
    void aSceneDrawsItsCamerasAndCountsThePointsThatAreTooFar() throws Exception {
        StringBuilder sightings = new StringBuilder(), points = new StringBuilder();
        for (int k = 0; k < 20; k++) {
            sightings.append("0 " + k + " 0 0\n1 " + k + " 0 0\n");
            points.append(k % 5 + " " + k / 5 + (k == 0 ? " -1e6\n" : " -8\n"));
        }
        String cameras = "0 0 0 0 0 0 400 0 0\n0 0 0 -1 0 0 400 0 0\n";
        Path scene = Files.writeString(folder.resolve("scene.bal"), "2 20 40\n" + sightings + cameras + points);
        sgal("solve", scene, "--max-iterations", 0, "--report", page()).exits(0);
        for (String series : new String[] {"landmarks", "cameras"}) {
            assertTrue(Files.readString(page()).contains("\"name\":\"" + series + "\""), series);
        }
        assertTrue(open().document().contains("Landmarks too far away to be drawn: 1."));
    }

    @Test
    void aLargeGraphIsThinnedAndSaysSo() throws Exception {
        Path graph = Graphs.write(folder.resolve("large.g2o"), Graphs.laps(25_000));
        sgal("solve", graph, "--max-iterations", 0, "--report", page()).exits(0);
        assertTrue(Files.size(page()) < 2_000_000);
        assertTrue(Files.readString(page()).contains("One in 3 of the 50000 frames is drawn."));
    }

    @Test
    void aCalibrationDrawsItsEvidence() throws Exception {
        Path rig = folder.resolve("<img src=x>");
        sgal("simulate", "logs", "-o", rig).exits(0);
        sgal("calibrate", rig.resolve("mocap.tum"), rig.resolve("camera.tum"), "--report", page())
                .exits(0);
        Browser shown = open();
        assertEquals(10, shown.plots());
        assertTrue(Browser.bluePixels(shown.screenshot()) > 500);
        assertTrue(shown.document().matches("(?s).*t_reference = t_sensor [-+] [0-9.]+ s +\\(sigma.*"));
    }

    @Test
    void aFailedCalibrationStartsInRedAndPlotsItsImu() throws Exception {
        sgal("simulate", "logs", "-o", folder, "--seconds", 12).exits(0);
        sgal("calibrate", folder.resolve("imu.csv"), folder.resolve("camera.tum"), "--negate", "y", "--report", page())
                .exits(3);
        Browser shown = open();
        assertTrue(shown.document().matches("(?s).*</h1><p class=\"verdict alarm\">.*"), shown.document());
        for (String title :
                List.of("Gyroscope of imu.csv: measured and predicted", "Accelerometer bias", "Sample intervals")) {
            assertTrue(shown.document().contains(">" + title + "<"), title);
        }
        assertFalse(shown.document().contains("The rig, seen from"));
        assertEquals(14, shown.plots());
    }

    @Test
    void aBatchListsItsFailuresFirst() throws Exception {
        Path good = Graphs.write(folder.resolve("good.g2o"), Graphs.LINE);
        Path bad = Graphs.write(folder.resolve(MARKUP), "<img src=y> 1 2\n");
        sgal("solve", good, bad, "--report", page()).exits(2);
        assertTrue(open().document().matches("(?s).*<tr class=\"bad\">.*onerror.*<tr class=\"good\">.*good.g2o.*"));
    }

    @Test
    void theBrowserNoticesAConsoleError() throws Exception {
        Browser.executable(); // assertThrows would take the skip for a wrong exception.
        Files.writeString(page(), "<body data-plots=0><script>missing()</script>");
        var noticed = assertThrows(AssertionError.class, () -> Browser.open(page()));
        assertTrue(noticed.getMessage().contains("missing is not defined"), noticed.getMessage());
    }
}
