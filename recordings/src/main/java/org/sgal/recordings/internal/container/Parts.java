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
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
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
public record Parts(List<Path> data, List<Path> all, List<String> warnings) {
    private static final String METADATA = "metadata.yaml";
    private static final String ZSTD = ".zstd";
    private static final String READ_WITHOUT =
            "mend it, or remove it to have the parts read in the order of their numbers";
    private static final Pattern PART =
            Pattern.compile("(?<stem>[^.].*?)(?:_(?<number>\\d{1,9}))?\\.(?:db3|mcap|bag)(?:\\.active|\\.zstd)?");

    /** ROS 1 puts the time at which a part starts into its name. */
    private static final Pattern START_TIME = Pattern.compile("\\d{4}(-\\d\\d){5}$");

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

    /** Of a file, a folder, or a folder's metadata. */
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

    private static Parts of(List<Path> data, List<Path> others, List<String> warnings) throws IOException {
        List<Path> all = new ArrayList<>(others);
        for (Path file : data) {
            Format.require(file);
            all.add(file);
            all.addAll(SqliteReader.journals(file));
        }
        return new Parts(List.copyOf(data), List.copyOf(all), List.copyOf(warnings));
    }

    private static Parts ofFolder(Path folder) throws IOException {
        Path metadata = folder.resolve(METADATA);
        List<Path> present = partsIn(folder);
        // A recorder that is killed writes no metadata, or an empty file.
        boolean listed = Files.isRegularFile(metadata) && Files.size(metadata) > 0;
        List<String> warnings = new ArrayList<>();
        List<Path> named = listed ? partsNamedIn(metadata) : inOrder(folder, present, warnings);
        List<Path> data = new ArrayList<>();
        for (Path file : named) {
            if (Files.size(file) > 0 || named.size() == 1) data.add(file);
            else warnings.add(file + ": this part is empty, as when a recorder is killed, and was left out");
        }
        for (Path file : present) {
            if (named.stream().noneMatch(part -> unpackedName(part).equals(unpackedName(file)))) {
                warnings.add(file + ": " + METADATA + " does not list this file, so it was left out");
            }
        }
        return of(data, listed ? List.of(metadata) : List.of(), warnings);
    }

    private static String unpackedName(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(ZSTD) ? name.substring(0, name.length() - ZSTD.length()) : name;
    }

    /** Playing a compressed bag leaves each part there twice. */
    private static List<Path> partsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file ->
                            PART.matcher(String.valueOf(file.getFileName())).matches())
                    .filter(Files::isRegularFile)
                    .filter(file -> !String.valueOf(file.getFileName()).endsWith(ZSTD)
                            || !Files.exists(file.resolveSibling(unpackedName(file))))
                    .sorted()
                    .toList();
        }
    }

    private static List<Path> inOrder(Path folder, List<Path> files, List<String> warnings) throws InputException {
        if (files.isEmpty()) {
            throw InputException.inFile(
                    folder.toString(),
                    "is a folder with no " + METADATA + " and no .db3, .mcap or .bag file",
                    "give the recording's own folder or file");
        }
        if (files.size() == 1) return files;
        TreeMap<Integer, Path> numbered = new TreeMap<>();
        Set<String> stems = new HashSet<>();
        for (Path file : files) {
            Matcher name = PART.matcher(String.valueOf(file.getFileName()));
            if (!name.matches() || name.group("number") == null) continue;
            numbered.put(Integer.valueOf(name.group("number")), file);
            stems.add(START_TIME.matcher(name.group("stem")).replaceFirst(""));
        }
        if (numbered.size() < files.size() || stems.size() > 1) {
            throw InputException.inFile(
                    folder.toString(),
                    "holds " + files.size() + " recordings that are not named and numbered as the parts of one",
                    "name one of them, such as " + files.get(0));
        }
        if (numbered.firstKey() > 0) {
            warnings.add(folder + ": its files were read as the parts of one recording, but there is no part 0;"
                    + " if they are separate runs, name one of them");
        }
        for (int number : numbered.headMap(numbered.lastKey()).keySet()) {
            if (!numbered.containsKey(number + 1))
                warnings.add(folder + ": part " + (number + 1) + " is missing, so the logs have a gap");
        }
        return List.copyOf(numbered.values());
    }

    private static List<Path> partsNamedIn(Path metadata) throws IOException {
        Node paths = member(member(parse(metadata), "rosbag2_bagfile_information"), "relative_file_paths");
        if (!(paths instanceof SequenceNode list) || list.getValue().isEmpty()) {
            throw InputException.inFile(
                    metadata.toString(), "lists no relative_file_paths of a ROS 2 bag", READ_WITHOUT);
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
                        READ_WITHOUT);
            }
            throw InputException.inFile(metadata.toString(), "cannot be read: " + Messages.reason(e), READ_WITHOUT);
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
