package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.sgal.testing.Prerequisites;

/**
 * A page as headless Chromium shows it.
 *
 * @param document its markup once its scripts have run, without those scripts
 */
record Browser(String document, BufferedImage screenshot) {
    /** Fails if the page logs anything to the console, as an error or a blocked request does. */
    static Browser open(Path page) throws IOException, InterruptedException {
        Path work = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium");
        List<String> command = new ArrayList<>(List.of(
                executable(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + work.resolve("profile"),
                "--enable-logging=stderr",
                "--window-size=1300,1400",
                "--screenshot=" + work.resolve("page.png"),
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        Process process = new ProcessBuilder(command)
                .redirectOutput(work.resolve("dom").toFile())
                .redirectError(work.resolve("log").toFile())
                .start();
        if (!process.waitFor(3, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().waitFor();
        }
        String log = Files.readString(work.resolve("log"));
        assertEquals(0, process.exitValue(), log);
        assertFalse(log.contains(":CONSOLE"), log);
        String document = Files.readString(work.resolve("dom")).replaceAll("(?s)<script.*?</script>", "");
        assertTrue(document.contains("<body data-plots="), "the page's script did not reach its end");
        return new Browser(document, ImageIO.read(work.resolve("page.png").toFile()));
    }

    /** Skips the test where there is no browser. */
    static String executable() {
        return Prerequisites.program("chromium");
    }

    /** How many plots have a canvas. */
    int plots() {
        return document.split("<canvas", -1).length - 1;
    }

    /** How many pixels are clearly blue, as only the main series of a plot is. */
    static long bluePixels(BufferedImage image) {
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .filter(rgb -> (rgb & 0xff) - (rgb >> 16 & 0xff) > 70)
                .count();
    }
}
