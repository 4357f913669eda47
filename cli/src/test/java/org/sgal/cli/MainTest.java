package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void printsItsVersion() {
        assertTrue(sgal("--version").exits(0).out().matches("sgal \\d+\\.\\d+\\.\\d+\\S*\n"));
    }

    @Test
    void everyCommandHasHelpAndCompletion() {
        String overview = sgal("--help").exits(0).out();
        String completion = sgal("completion").exits(0).out();
        for (String name : Main.parser().getSubcommands().keySet()) {
            Run help = sgal(name, "--help").exits(0);
            assertTrue(help.out().contains("Usage: sgal " + name), help.out());
            assertEquals("", help.err());
            assertTrue(overview.contains("  " + name + " "), name);
            assertTrue(completion.contains("_picocli_sgal_" + name), name);
        }
    }

    @Test
    void noCommandIsBadUsage() {
        Run run = sgal().exits(2);
        assertEquals("", run.out());
        assertTrue(run.err().startsWith("Usage: sgal"));
    }

    @Test
    void aMisspeltCommandGetsASuggestion() {
        String message = sgal("completon").exits(2).err();
        assertTrue(message.contains("Did you mean completion"), message);
        assertFalse(message.contains("\tat "), message);
    }
}
