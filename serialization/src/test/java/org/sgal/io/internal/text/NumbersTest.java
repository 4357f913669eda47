package org.sgal.io.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's conversions are the oracle. */
class NumbersTest {
    private static final int CASES = Integer.getInteger("sgal.numbers", 100_000);

    private final Random random = new Random(1);

    @Test
    void parsesRandomDigitsAsTheJdkDoes() {
        for (int i = 0; i < CASES; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(1 + random.nextInt(22), 0, 10).forEach(text::append);
            text.insert(random.nextInt(text.length() + 1), '.');
            if (random.nextBoolean()) text.append('e').append(random.nextInt(160) - 80);
            assertEquals(Double.parseDouble(text.toString()), parse(text.toString()), text::toString);
        }
    }

    @Test
    void roundsNumbersNextToAHalfwayPointAsTheJdkDoes() {
        for (int i = 0; i < CASES / 4; i++) {
            double below = Math.scalb(1 + random.nextDouble(), random.nextInt(200) - 100);
            BigDecimal halfway = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
            String text = halfway.round(new MathContext(17 + i % 3)).toString();
            assertEquals(Double.parseDouble(text), parse(text), text);
        }
    }

    @Test
    void writtenNumbersReadBackExactly() throws IOException {
        double[] values = DoubleStream.concat(
                        random.doubles(CASES).map(x -> Math.scalb(x - 0.5, random.nextInt(300) - 150)),
                        DoubleStream.concat(
                                random.longs(CASES / 20).mapToDouble(Double::longBitsToDouble),
                                DoubleStream.iterate(Double.MIN_VALUE, Double::isFinite, x -> 2 * x)))
                .filter(Double::isFinite)
                .toArray();
        String[] written = write(values).split(" ", -1);
        for (int i = 0; i < values.length; i++) {
            assertEquals(values[i], Double.parseDouble(written[i]), written[i]);
            assertEquals(values[i], parse(written[i]), written[i]);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"0", "-0", "1", "0.1", "-0.974351", "4000000", "0.0001", "1.5e-9", "2e23", "1e15", "458074.6043"
            })
    void writesShortNumbersAsTheyWereTyped(String text) throws IOException {
        assertEquals(text, write(Double.parseDouble(text)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    +1.5|1.5
                    .5|0.5
                    5.|5
                    -0,25|-0.25
                    1,5E+03|1500
                    1.0D-02|0.01
                    1,234.5|1234.5
                    1.234,5|1234.5
                    1,234,567|1234567
                    1'234.5|1234.5
                    1e-999|0
                    """)
    void readsOtherSpellings(String text, double expected) {
        assertEquals(expected, parse(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "nan", "inf", "1e", "1e+", "0x10", "1f", "1,", "1.2.3", "1.234.567", "1,2,3"})
    void refusesWhatIsNoNumber(String text) {
        assertTrue(Double.isNaN(parse(text)));
    }

    private static double parse(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return new NumberParser().parse(bytes, 0, bytes.length, 1);
    }

    private static String write(double... values) throws IOException {
        var out = new ByteArrayOutputStream();
        new TextWriter(out, ' ').numbers(values, 0, values.length).flush();
        return out.toString(UTF_8);
    }
}
