package org.sgal.io.internal.bal;

import gnu.trove.list.array.TDoubleArrayList;
import gnu.trove.list.array.TIntArrayList;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.LineReader;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Reads the counts, a line for each observation, and then the numbers of cameras and points in lines of any length. */
public final class BalReader {
    static final Symbol<SGal3> CAMERA = Symbol.of('c', SGal3.GROUP);
    static final Symbol<RealVector> INTRINSICS = Symbol.of('k', RealVector.SPACE);
    private static final Symbol<SGal3> POINT = Symbol.of('p', SGal3.GROUP);

    private static final Pattern CELLS = Pattern.compile("[\\s,;\"]+");
    private static final String CHECK_COUNTS =
            "check the counts on the first line, or copy the file again if it was cut";

    private final String file;
    private final LineReader lines;
    private final Row row;
    /** The next cell to be read among the cameras' and the points' numbers. */
    private int cell;

    private long lastLine;
    private Delimiter delimiter = Delimiter.BLANKS;

    private BalReader(Source source, Warnings warnings) {
        file = source.name();
        lines = new LineReader(source, warnings);
        row = lines.row();
    }

    /** Whether the first line holds three counts, and the second is no more of the same, as it would be in a log. */
    public static boolean recognizes(Source source) {
        List<List<String>> head = source.headLines()
                .map(line -> CELLS.splitAsStream(line)
                        .filter(word -> !word.isEmpty())
                        .toList())
                .filter(words -> !words.isEmpty() && "#%/`".indexOf(words.get(0).charAt(0)) < 0)
                .dropWhile(words -> Character.isLetter(words.get(0).charAt(0)))
                .limit(3)
                .toList();
        return !head.isEmpty()
                && head.get(0).size() == 3
                && head.get(0).stream().allMatch(word -> word.chars().allMatch(Character::isDigit))
                && !head.get(0).get(0).equals("0")
                && (head.size() == 1 || head.stream().anyMatch(words -> words.size() != 3));
    }

    public static GraphContent read(Source source, Warnings warnings) throws IOException {
        return new BalReader(source, warnings).read(warnings);
    }

    /** Nothing is allocated by the counts alone, since a damaged file may claim any. */
    private GraphContent read(Warnings warnings) throws IOException {
        findCounts(warnings);
        requireCells(3, "the first line needs the counts of cameras, points and observations");
        int cameras = count(0), points = count(1), observations = count(2);
        if (cameras + points == 0) throw row.error("there is no camera and no point", "check the counts");
        TIntArrayList ends = new TIntArrayList();
        TDoubleArrayList pixels = new TDoubleArrayList();
        for (int k = 0; k < observations; k++) {
            if (!nextLine()) throw cut("after " + k + " of " + Messages.count(observations, "observation"));
            if (row.count() != 4)
                requireCells(4, "observation " + (k + 1) + " of " + observations + " needs a camera, a point, x and y");
            ends.add(index(0, cameras, "camera"));
            ends.add(index(1, points, "point"));
            pixels.add(row.number(2));
            pixels.add(row.number(3));
            Limits.requireRoom(file, k);
        }
        cell = row.count();
        Values values = new Values();
        for (int k = 0; k < cameras; k++) {
            SO3 rotation = SO3.exp(triple("camera", k, cameras));
            values.insert(
                    CAMERA.at(k),
                    SGal3.ofPose(rotation, triple("camera", k, cameras)).inverse(),
                    Components.POSE);
            Vector3 intrinsics = triple("camera", k, cameras);
            if (intrinsics.x() == 0)
                warnings.tally(FileCode.ZERO_FOCAL_LENGTH, "camera " + k, "a camera has a focal length of zero");
            values.insert(INTRINSICS.at(k), RealVector.of(intrinsics.toArray()));
        }
        for (int k = 0; k < points; k++) {
            values.insert(POINT.at(k), SGal3.ofPosition(triple("point", k, points)), Components.POINT);
        }
        if (cell < row.count() || nextLine()) {
            throw row.error(
                    "more follows the last of " + Messages.count(points, "point"),
                    "check the counts on the first line, or remove the rest");
        }
        row.requireClearDecimalMarks();
        return new GraphContent(graph(ends, pixels, values.keys(), cameras), values, 0);
    }

    private static FactorGraph graph(TIntArrayList ends, TDoubleArrayList pixels, List<Key<?>> keys, int cameras) {
        FactorGraph graph = new FactorGraph();
        Noise onePixel = Noise.ofSigma(2, 1);
        for (int at = 0; at < ends.size(); at += 2) {
            int camera = 2 * ends.get(at), point = 2 * cameras + ends.get(at + 1);
            graph.add(new Factor(
                    Projection.of(CameraModel.BAL, pixels.get(at), pixels.get(at + 1)),
                    onePixel,
                    Loss.NONE,
                    List.of(keys.get(camera), keys.get(point), keys.get(camera + 1))));
        }
        return graph;
    }

    /** Moves to the line of the counts. Its delimiter holds for the file, where a lone "0,5" would not show one. */
    private void findCounts(Warnings warnings) throws IOException {
        while (lines.next()) {
            if (row.isComment()) continue;
            delimiter = row.firstDelimiter();
            if (delimiter == Delimiter.COMMA && row.text().contains(", ")) {
                delimiter = Delimiter.COMMA_AND_BLANK;
            }
            lastLine = row.line();
            if (row.split(delimiter) > 0 && row.isNumber(0)) return;
            warnings.tally(
                    FileCode.TITLE_SKIPPED,
                    "line " + row.line(),
                    "a line above the counts was taken for a title and skipped");
        }
        throw InputException.inFile(
                file, "has no line with the counts of cameras, points and observations", "give a BAL file");
    }

    private boolean nextLine() throws IOException {
        while (lines.next()) {
            if (!row.isComment() && row.split(delimiter) > 0) {
                lastLine = row.line();
                return true;
            }
        }
        return false;
    }

    private void requireCells(int cells, String need) throws InputException {
        if (row.count() != cells)
            throw row.error(need + ", but has " + Messages.count(row.count(), "field"), CHECK_COUNTS);
    }

    private int count(int at) throws InputException {
        long count = row.id(at);
        if (count < 0 || count > Limits.COUNT)
            throw row.cellError(at, "is past the limit of " + Limits.COUNT, "correct the count");
        return (int) count;
    }

    private int index(int at, int count, String noun) throws InputException {
        long index = row.id(at);
        if (index < 0 || index >= count) {
            throw row.cellError(
                    at,
                    "is not among the " + Messages.count(count, noun),
                    "number them from 0, and check the counts on the first line");
        }
        return (int) index;
    }

    private Vector3 triple(String noun, int index, int count) throws IOException {
        Limits.requireRoom(file, index);
        double[] numbers = new double[3];
        for (int k = 0; k < numbers.length; k++) {
            if (cell == row.count()) {
                if (!nextLine()) throw cut("after " + index + " of " + Messages.count(count, noun));
                // A quoted "0,5" that is alone on its line has lost its quotes, and is still one number.
                if (row.count() == 2 && delimiter == Delimiter.COMMA) row.split(Delimiter.BLANKS);
                // One number or whole triples; an observation too many would otherwise shift all that follows.
                if (row.count() > 1 && row.count() % 3 != 0) {
                    throw row.error(
                            noun + " " + index + " was due, but the line has " + row.count() + " fields",
                            "check the counts on the first line");
                }
                cell = 0;
            }
            numbers[k] = row.number(cell++);
        }
        return Vector3.fromArray(numbers, 0);
    }

    private InputException cut(String where) {
        return InputException.atLine(file, lastLine, "the file ends " + where, CHECK_COUNTS);
    }
}
