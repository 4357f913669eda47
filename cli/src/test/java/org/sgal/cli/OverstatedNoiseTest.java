package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverstatedNoiseTest {
    @TempDir
    Path folder;

    @Test
    void isNamedAndItsEllipsesFitTheMap() throws IOException {
        // Each of 20 steps is measured as 0.99 and 1.01 m, with a sigma of 100 m: chi2 is 40e-8 for 60 degrees.
        var text = new StringBuilder();
        for (int i = 0; i < 40; i++) {
            text.append("EDGE_SE2 " + i / 2 + " " + (i / 2 + 1) + (i % 2 == 0 ? " 0.99" : " 1.01"))
                    .append(" 0 0 1e-4 0 0 1e-4 0 1e4\n");
        }
        Path graph = Graphs.write(folder.resolve("loose.g2o"), text.toString()), page = folder.resolve("a.html");
        String out = sgal("solve", graph, "--marginals", "all", "--report", page)
                .exits(0)
                .out();
        assertTrue(out.contains("overstated") && out.contains("about 12000 times too large"), out);
        String html = Files.readString(page);
        assertTrue(html.contains("about 12000 times too large"));
        // The last ellipse is 2 × 2.448 × 100 √10 = 1548 m wide, on a map of 20 m.
        Matcher reduction = Pattern.compile("95 % ellipses \\S+ (\\d+)").matcher(html);
        assertTrue(reduction.find());
        assertEquals("1000", reduction.group(1));
    }

    @Test
    void isNotClaimedOfRightNoiseOrOfFewDegreesOfFreedom() throws IOException {
        Path sphere = folder.resolve("sphere.pb");
        sgal("simulate", "sphere", "--variables", 36, "-o", sphere).exits(0);
        assertFalse(sgal("solve", sphere).exits(0).out().contains("overstated"));
        Path line = Graphs.write(folder.resolve("line.g2o"), Graphs.LINE);
        assertFalse(sgal("solve", line).exits(0).out().contains("overstated"));
    }
}
