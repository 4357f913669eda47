package org.sgal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Any input gives a finite result or an {@link InputException}, and what was read can be written and read again. For a
 * long run, set {@code -Dsgal.fuzz=INPUTS} for each format and {@code -Dsgal.fuzz.seed=SEED}.
 */
class FuzzTest {
    private static final int INPUTS = Integer.getInteger("sgal.fuzz", 150);
    private static final Pattern TOKEN = Pattern.compile("[\\w.+-]+");
    private static final List<String> WORDS = List.of(
            ("0 -0 1 -1 2 1e40 -1e40 1e-40 1e-170 1e308 4.9e-324 1e999 1e-999999999 1e9999999999 nan NaN inf \"Infinity\" 1,5"
                            + " 1,234 1.234,5 1'000 9223372036854775807 18446744073709551615 18446744073709551616 4294967295"
                            + " 1700000000.5 9e9 2024-01-26T15:21:10Z 9999-99-99T99:99 2024-01-26T15:21+99 true null [] {} [[ }}"
                            + " \" ' # % // /* \\ , ; | = \t \n \r \0 \u00ff \u00ef\u00bb\u00bf FIX EQUIV EDGE VERTEX_XY EDGE_SE3_PRIOR"
                            + " t x qw q0 yaw r11 nsecs [ms] [deg] (mm) ( [ header frame vector kind free_mask noise custom @type")
                    .split(" ", -1));

    @ParameterizedTest
    @EnumSource
    void anyInputGivesAResultOrAnInputError(Specimen specimen) {
        Random random = new Random(
                Long.getLong("sgal.fuzz.seed", 1) * 100 + specimen.name().hashCode());
        String clean = new String(specimen.bytes(), ISO_8859_1);
        Map<String, String> faults = new TreeMap<>();
        int accepted = 0;
        for (int i = 0; i < INPUTS; i++) {
            String input = clean;
            for (int changes = 1 + random.nextInt(1 + random.nextInt(6)); changes > 0; changes--)
                input = mutate(input, random);
            byte[] bytes = input.getBytes(ISO_8859_1);
            try {
                // The limit only tells a hang from a result.
                if (assertTimeoutPreemptively(Duration.ofMinutes(1), () -> isAccepted(specimen, bytes))) accepted++;
            } catch (Exception | Error e) {
                faults.putIfAbsent(
                        e.getClass().getSimpleName() + " at " + placeOf(e),
                        "input " + i + ": " + e.getMessage() + "\n");
            }
        }
        assertEquals(Map.of(), faults);
        assertTrue(
                accepted > 0 && accepted < INPUTS, "the mutations must reach both ends, but " + accepted + " passed");
    }

    private static boolean isAccepted(Specimen specimen, byte[] bytes) throws IOException {
        GraphFile file;
        try {
            // Frames and logs refuse numbers that are not finite, so a log that exists has none.
            if (specimen.isLog()) return !specimen.read(bytes).isEmpty();
            file = Graphs.read(bytes);
        } catch (InputException e) {
            assertTrue(e.getMessage().startsWith("in") && e.getMessage().length() < 1000, e::getMessage);
            assertTrue(e.getMessage().chars().noneMatch(Character::isISOControl), e::getMessage);
            return false;
        }
        // A point in a camera's own plane has no pixel, which the solver reports.
        assertTrue(specimen == Specimen.BAL || Double.isFinite(Graphs.chi2(file)), "chi2 is not finite");
        Graphs.bytes(file, GraphFormat.BAL);
        Graphs.bytes(file, GraphFormat.G2O);
        byte[] written = Graphs.bytes(file, GraphFormat.BINARY);
        try {
            Graphs.assertSameGraph(file, Graphs.read(written));
        } catch (InputException e) {
            // A spanning tree, or the inverse of a camera's pose, can add up numbers that are each within the limit.
            assertTrue(
                    (file.guessedValues() > 0 || specimen == Specimen.BAL)
                            && e.problem().contains("1e40"),
                    e::getMessage);
        }
        return true;
    }

    private static String mutate(String text, Random random) {
        if (text.isEmpty()) return text;
        int from = random.nextInt(text.length());
        int to = Math.min(text.length(), from + 1 + random.nextInt(random.nextBoolean() ? 4 : 200));
        int other = random.nextInt(text.length());
        String word = WORDS.get(random.nextInt(WORDS.size()));
        List<MatchResult> tokens = TOKEN.matcher(text)
                .region(from, Math.min(text.length(), from + 60))
                .results()
                .toList();
        MatchResult token = tokens.size() < 2 ? null : tokens.get(1);
        return switch (random.nextInt(12)) {
            case 0 -> splice(text, from, from + 1, String.valueOf((char) random.nextInt(256)));
            case 1 -> splice(text, from, from + 1, String.valueOf((char) (text.charAt(from) ^ 1 << random.nextInt(8))));
            case 2 -> splice(text, from, to, "");
            case 3 -> splice(text, other, other, text.substring(from, to));
            case 4 -> splice(text, from, from, word.repeat(random.nextInt(8) == 0 ? 3000 : 1));
            case 5 -> random.nextBoolean() ? text.substring(0, from) : text.substring(from);
            case 6 ->
                splice(
                        text,
                        text.lastIndexOf('\n', from) + 1,
                        text.indexOf('\n', from) < 0 ? to : text.indexOf('\n', from) + 1,
                        "");
            case 7 -> token == null ? text : text.replace(token.group(), word);
            default -> token == null ? text : splice(text, token.start(), token.end(), word);
        };
    }

    private static String splice(String text, int from, int to, String insert) {
        return text.substring(0, from) + insert + text.substring(to);
    }

    private static String placeOf(Throwable fault) {
        for (StackTraceElement frame : fault.getStackTrace()) {
            if (frame.getClassName().startsWith("org.sgal.io")) return frame.toString();
        }
        return "an unknown place";
    }
}
