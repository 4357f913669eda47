package org.sgal.io.internal.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;

/** Writes rows of cells. A double gets few digits that read back exactly, the same in every locale and JDK. */
public final class TextWriter {
    private static final int LONGEST_NUMBER = 32;
    private static final double LOG10_OF_2 = 0.3010299956639812;
    private static final long TEN_TO_THE_18 = 1_000_000_000_000_000_000L;

    private final OutputStream out;
    private final byte delimiter;
    private final byte[] buffer;
    private final byte[] digitText = new byte[20];
    private int size;
    private boolean startOfLine = true;

    public TextWriter(OutputStream out, char delimiter) {
        this(out, delimiter, 1 << 16);
    }

    private TextWriter(OutputStream out, char delimiter, int bufferBytes) {
        this.buffer = new byte[bufferBytes];
        this.out = out;
        this.delimiter = (byte) delimiter;
    }

    /** Spells numbers once, for {@link #cell(byte[])} to write many times. */
    public static byte[] spell(double[] values, char delimiter) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        new TextWriter(text, delimiter, 8 * LONGEST_NUMBER)
                .numbers(values, 0, values.length)
                .flush();
        return text.toByteArray();
    }

    public TextWriter cell(String text) throws IOException {
        return cell(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Writes one or more cells that are spelled already. */
    public TextWriter cell(byte[] text) throws IOException {
        beginCell();
        if (text.length > buffer.length - size) {
            flush();
            out.write(text);
        } else {
            System.arraycopy(text, 0, buffer, size, text.length);
            size += text.length;
        }
        return this;
    }

    /** Writes an unsigned integer. */
    public TextWriter id(long id) throws IOException {
        if (id < 0) return cell(Long.toUnsignedString(id));
        beginCell();
        putDigits(spellDigits(id), digitText.length);
        return this;
    }

    /** Writes a finite number. */
    public TextWriter number(double value) throws IOException {
        beginCell();
        if (Double.doubleToRawLongBits(value) < 0) put('-');
        double magnitude = Math.abs(value);
        if (magnitude < 1e15 && magnitude == (long) magnitude)
            putDigits(spellDigits((long) magnitude), digitText.length);
        else if (!putQuickly(magnitude)) putSlowly(magnitude);
        return this;
    }

    public TextWriter numbers(double[] values, int from, int to) throws IOException {
        for (int i = from; i < to; i++) number(values[i]);
        return this;
    }

    public void endLine() throws IOException {
        if (size == buffer.length) flush();
        put('\n');
        startOfLine = true;
    }

    /** Hands what is buffered to the stream. Call it after the last line. */
    public void flush() throws IOException {
        out.write(buffer, 0, size);
        size = 0;
    }

    private void beginCell() throws IOException {
        if (buffer.length - size < LONGEST_NUMBER) flush();
        if (!startOfLine) buffer[size++] = delimiter;
        startOfLine = false;
    }

    /** Tries 15, 16 and 17 digits, and takes the first that the parser turns back into the same double. */
    private boolean putQuickly(double value) {
        int exponent = (int) Math.floor(Math.getExponent(value) * LOG10_OF_2) - 17;
        if (Math.abs(exponent) >= Decimals.RANGE) return false;
        long scaled = Decimals.scale(value, -exponent);
        if (scaled >= TEN_TO_THE_18) {
            scaled /= 10;
            exponent++;
        }
        return putIfExact((scaled + 500) / 1000, exponent + 3, value)
                || putIfExact((scaled + 50) / 100, exponent + 2, value)
                || putIfExact((scaled + 5) / 10, exponent + 1, value);
    }

    private boolean putIfExact(long digits, int exponent, double value) {
        if (Decimals.toDouble(digits, exponent) != value) return false;
        putDecimal(digits, exponent);
        return true;
    }

    private void putSlowly(double value) {
        BigDecimal exact = new BigDecimal(value);
        BigDecimal rounded = exact.round(new MathContext(15));
        if (Double.parseDouble(rounded.toString()) != value) rounded = exact.round(new MathContext(17));
        putDecimal(rounded.unscaledValue().longValueExact(), -rounded.scale());
    }

    private void putDecimal(long digits, int exponent) {
        int first = spellDigits(digits);
        int last = digitText.length;
        int beforePoint = last - first + exponent;
        while (digitText[last - 1] == '0') last--;
        if (beforePoint < -3 || beforePoint > 15) {
            putWithPoint(first, last, 1);
            put('e');
            if (beforePoint < 1) put('-');
            putDigits(spellDigits(Math.abs(beforePoint - 1)), digitText.length);
        } else if (beforePoint > 0) {
            putWithPoint(first, last, beforePoint);
        } else {
            put('0');
            put('.');
            for (int i = beforePoint; i < 0; i++) put('0');
            putDigits(first, last);
        }
    }

    private void putWithPoint(int first, int last, int beforePoint) {
        putDigits(first, first + beforePoint);
        if (first + beforePoint == last) return;
        put('.');
        putDigits(first + beforePoint, last);
    }

    /** Spells a number that is not negative at the end of {@code digitText}, and returns where it starts. */
    private int spellDigits(long number) {
        int at = digitText.length;
        do {
            long rest = number / 10;
            digitText[--at] = (byte) ('0' + number - 10 * rest);
            number = rest;
        } while (number > 0);
        return at;
    }

    private void putDigits(int from, int to) {
        System.arraycopy(digitText, from, buffer, size, to - from);
        size += to - from;
    }

    private void put(char c) {
        buffer[size++] = (byte) c;
    }
}
