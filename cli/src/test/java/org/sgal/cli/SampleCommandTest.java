package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import com.google.gson.JsonObject;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleCommandTest {
    @TempDir
    Path folder;

    private static double sigmaOfX(JsonObject panel) {
        return Math.sqrt(panel.getAsJsonArray("covariance")
                .get(0)
                .getAsJsonArray()
                .get(0)
                .getAsDouble());
    }

    @Test
    void noiseInTimeSpreadsAnEventAlongTheFramesVelocity() {
        String flags =
                "sample --json --rotation-sigma=0,0,0 --position-sigma=0.3,0,0 --time-sigma=0,0.2 --samples=4000";
        var right = sgal((Object[]) flags.split(" ", -1)).exits(0).lines();
        assertEquals(0.3, sigmaOfX(right.get(0)), 0.015);
        assertEquals(Math.hypot(0.3, 2 * 0.2), sigmaOfX(right.get(1)), 0.025);
        // On the left, the shift in time comes after the boost and moves nothing.
        var left = sgal((Object[]) (flags + " --side=left").split(" ", -1))
                .exits(0)
                .lines();
        assertEquals(0.3, sigmaOfX(left.get(1)), 0.015);
    }

    @Test
    void thePictureHasThreePanelsOfGrowingSpread() throws Exception {
        sgal("sample", "--plot", folder.resolve("events.png")).exits(0);
        BufferedImage picture = ImageIO.read(folder.resolve("events.png").toFile());
        int side = picture.getHeight();
        assertEquals(3 * side, picture.getWidth());
        long first = Browser.bluePixels(picture.getSubimage(0, 0, side, side));
        assertTrue(first > 500 && Browser.bluePixels(picture.getSubimage(2 * side, 0, side, side)) > first);
    }

    @Test
    void thePageHasThreePanels() throws Exception {
        sgal("sample", "--plot", folder.resolve("events.html")).exits(0);
        assertEquals(3, Browser.open(folder.resolve("events.html")).plots());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--event=1,2", "--time-sigma=-1", "--velocity=NaN,0,0", "--samples=1", "--plot=a.doc"})
    void refusesBadFlags(String flag) {
        assertEquals("", sgal("sample", flag).exits(2).out());
    }
}
