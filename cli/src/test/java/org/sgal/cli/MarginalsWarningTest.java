package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarginalsWarningTest {
    @Test
    void covariancesThatRoundingSpoilsComeWithAWarningInTextAndJson(@TempDir Path folder) throws IOException {
        Path graph = Graphs.write(
                folder.resolve("stiff.g2o"),
                "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\nEDGE_SE2 1 2 1 0 0 1e32 0 0 1e32 0 1e32\n");
        String warning = "rounding may have changed the covariances by more than 1 %";
        assertTrue(sgal("solve", graph, "--marginals", "all").err().contains(warning));
        Run run = sgal("solve", graph, "--marginals", "2", "--json");
        assertTrue(run.json().get("warnings").toString().contains(warning));
    }
}
