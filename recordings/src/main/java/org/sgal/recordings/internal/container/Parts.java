package org.sgal.recordings.internal.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * The files of one recording.
 *
 * @param data the files with messages, in order
 * @param all those and every other file that belongs to the recording
 */
public record Parts(List<Path> data, List<Path> all, List<Finding> findings) {
    private static final String METADATA = "metadata.yaml";
    private static final String ZSTD = ".zstd";
    private static final String METADATA_REMEDY =
            "repair it, or remove it to have the parts read in the order of their numbers";
    private static final Pattern PART = Pattern.compile("([^.].*)\\.(?:db3|mcap|bag)(?:\\.active|\\.zstd)?");

    /** How parts are named. The start time differs from part to part, so it is not in the stem. */
    private static final List<Pattern> NUMBERINGS = List.of(
            // Newer rosbag2: 0_stem_2026_07_01-10_15_30
            Pattern.compile("(?<number>\\d{1,9})_(?<stem>.*)_\\d{4}_\\d\\d_\\d\\d-\\d\\d_\\d\\d_\\d\\d"),
            // Older rosbag2: stem_0. ROS 1: stem_2024-05-01-10-00-00_0
            Pattern.compile("(?<stem>.*?)(?:\\d{4}(?:-\\d\\d){5})?_(?<number>\\d{1,9})"));

    /** Whether a folder has the metadata or the parts of a recording, or a file is one. */
    public static boolean isRecording(Path path) {
        try {
            if (Files.isDirectory(path)) {
                return Files.isRegularFile(path.resolve(METADATA))
                        || !partsIn(path).isEmpty();
            }
            // A pipe can be read only once.
            return Files.isRegularFile(path) && (path.endsWith(METADATA) || Format.isRecording(path));
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Finds the parts from a file, a folder, or a folder's metadata. */
    public static Parts of(Path path) throws IOException {
        if (Files.isDirectory(path)) return ofFolder(path);
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw InputException.inFile(path.toString(), "is a pipe or a device", "save the recording to a file first");
        }
        if (path.endsWith(METADATA) && Files.exists(path)) {
            return ofFolder(Objects.requireNonNullElse(path.getParent(), Path.of(".")));
        }
        return of(List.of(path), List.of(), List.of());
    }

    private static Parts of(List<Path> data, List<Path> others, List<Finding> findings) throws IOException {
        List<Path> all = new ArrayList<>(others);
        for (Path file : data) {
            Format.require(file);
            all.add(file);
            all.addAll(SqliteReader.journals(file));
        }
        return new Parts(List.copyOf(data), List.copyOf(all), List.copyOf(findings));
    }

    private static Parts ofFolder(Path folder) throws IOException {
        Path metadata = folder.resolve(METADATA);
        List<Path> present = partsIn(folder);
        // A killed recorder writes no metadata, or an empty file.
        boolean listed = Files.isRegularFile(metadata) && !isBlank(metadata);
        List<Finding> findings = new ArrayList<>();
        List<Path> named = listed ? partsNamedIn(metadata) : inOrder(folder, present, findings);
        List<Path> data = new ArrayList<>();
        for (Path file : named) {
            if (!isBlank(file) || named.size() == 1) data.add(file);
            else
                findings.add(
                        finding(
                                RecordingCode.PART_SKIPPED,
                                file,
                                "this part is empty or all zeros, as after a killed recorder or a power cut, and was left out"));
        }
        for (Path file : present) {
            if (named.stream().noneMatch(part -> uncompressedName(part).equals(uncompressedName(file)))) {
                findings.add(finding(
                        RecordingCode.PART_SKIPPED, file, METADATA + " does not list this file, so it was left out"));
            }
        }
        return of(data, listed ? List.of(metadata) : List.of(), findings);
    }

    private static boolean isBlank(Path path) throws IOException {
        try (var file = new FileBytes(path)) {
            return file.zerosStart() == 0;
        }
    }

    private static Finding finding(RecordingCode code, Path subject, String message) {
        return Finding.of(code, subject.toString(), ": ", message).about(subject);
    }

    private static String uncompressedName(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(ZSTD) ? name.substring(0, name.length() - ZSTD.length()) : name;
    }

    /** Playing a compressed bag leaves a decompressed copy beside each part. */
    private static List<Path> partsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file ->
                            PART.matcher(String.valueOf(file.getFileName())).matches())
                    .filter(Files::isRegularFile)
                    .filter(file -> !String.valueOf(file.getFileName()).endsWith(ZSTD)
                            || !Files.exists(file.resolveSibling(uncompressedName(file))))
                    .sorted()
                    .toList();
        }
    }

    private static List<Path> inOrder(Path folder, List<Path> files, List<Finding> findings) throws InputException {
        if (files.isEmpty()) {
            throw InputException.inFile(
                    folder.toString(),
                    "is a folder with no " + METADATA + " and no .db3, .mcap or .bag file",
                    "give the recording's own folder or file");
        }
        if (files.size() == 1) return files;
        TreeMap<Integer, Path> numbered = NUMBERINGS.stream()
                .map(numbering -> numbered(files, numbering))
                .filter(found -> found.size() == files.size())
                .findFirst()
                .orElse(null);
        if (numbered == null) {
            throw InputException.inFile(
                    folder.toString(),
                    "holds " + files.size() + " recordings that are not named and numbered as the parts of one",
                    "name one of them, such as " + files.get(0));
        }
        if (numbered.firstKey() > 0) {
            findings.add(finding(
                            RecordingCode.MISSING_PART,
                            folder,
                            "its files were read as the parts of one recording, but there is no part 0;"
                                    + " if they are separate runs, name one of them")
                    .with("part", 0));
        }
        for (int number : numbered.headMap(numbered.lastKey()).keySet()) {
            if (numbered.containsKey(number + 1)) continue;
            findings.add(finding(
                            RecordingCode.MISSING_PART,
                            folder,
                            "part " + (number + 1) + " is missing, so the logs have a gap")
                    .with("part", number + 1));
        }
        return List.copyOf(numbered.values());
    }

    /** The files that this pattern numbers, or none if their stems differ. */
    private static TreeMap<Integer, Path> numbered(List<Path> files, Pattern numbering) {
        TreeMap<Integer, Path> numbered = new TreeMap<>();
        Set<String> stems = new HashSet<>();
        for (Path file : files) {
            Matcher name = numbering.matcher(
                    PART.matcher(String.valueOf(file.getFileName())).replaceFirst("$1"));
            if (!name.matches()) continue;
            numbered.put(Integer.valueOf(name.group("number")), file);
            stems.add(name.group("stem"));
        }
        return stems.size() == 1 ? numbered : new TreeMap<>();
    }

    private static List<Path> partsNamedIn(Path metadata) throws IOException {
        Node paths = member(member(parse(metadata), "rosbag2_bagfile_information"), "relative_file_paths");
        if (!(paths instanceof SequenceNode list) || list.getValue().isEmpty()) {
            throw InputException.inFile(
                    metadata.toString(), "lists no relative_file_paths of a ROS 2 bag", METADATA_REMEDY);
        }
        Set<Path> files = new LinkedHashSet<>();
        for (Node entry : list.getValue()) {
            String path = entry instanceof ScalarNode scalar ? scalar.getValue() : "";
            // Old versions put the folder's name in front.
            String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
            String other = name.endsWith(ZSTD) ? name.substring(0, name.length() - ZSTD.length()) : name + ZSTD;
            files.add(Stream.of(name, other)
                    .map(candidate -> new File(metadata.toFile().getParentFile(), candidate))
                    .filter(File::isFile)
                    .map(File::toPath)
                    .findFirst()
                    .orElseThrow(() -> InputException.atLine(
                            metadata.toString(),
                            entry.getStartMark().getLine() + 1L,
                            "the part " + Messages.quote(name) + " is not in the folder",
                            "copy the whole folder again, or name one of the other parts")));
        }
        return List.copyOf(files);
    }

    private static @Nullable Node parse(Path metadata) throws IOException {
        try {
            RecordingLimits.require(Files.size(metadata), RecordingLimits.METADATA_BYTES, "its size");
            var options = new LoaderOptions();
            options.setCodePointLimit(RecordingLimits.METADATA_BYTES);
            return new Yaml(options).compose(new StringReader(new String(Files.readAllBytes(metadata), UTF_8)));
        } catch (DamageException | YAMLException | IllegalArgumentException e) {
            if (e instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
                throw InputException.atLine(
                        metadata.toString(),
                        marked.getProblemMark().getLine() + 1L,
                        "is not YAML (" + marked.getProblem() + ")",
                        METADATA_REMEDY);
            }
            throw InputException.inFile(metadata.toString(), "cannot be read: " + Messages.reason(e), METADATA_REMEDY);
        }
    }

    private static @Nullable Node member(@Nullable Node node, String key) {
        if (!(node instanceof MappingNode mapping)) return null;
        for (NodeTuple entry : mapping.getValue()) {
            if (entry.getKeyNode() instanceof ScalarNode name && name.getValue().equals(key))
                return entry.getValueNode();
        }
        return null;
    }
}
