package org.sgal.recordings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.AtomicFile;
import org.sgal.io.InputException;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.TemporaryFolder;
import org.sgal.recordings.internal.container.Format;
import org.sgal.recordings.internal.container.LogRecorder;
import org.sgal.recordings.internal.container.Parts;
import org.sgal.recordings.internal.log.MotionTopics;
import org.sgal.recordings.internal.log.TfTree;
import org.sgal.recordings.internal.log.TopicErrors;
import org.sgal.recordings.internal.log.TopicResolver;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Channel.Description;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Scan;
import org.sgal.recordings.internal.scan.TfLink;

/**
 * A ROS 1 bag, an MCAP file, a ROS 2 {@code .db3} file, a folder of such parts, or a PX4 log.
 *
 * <p>Each call streams the files and keeps only the samples that it needs, so ask for several topics in one call. No
 * file stays open, and none is created beside the recording. An instance is for one thread.
 */
public final class Recording {
    private final Path path;
    private final Parts parts;
    private final RecordingOptions options;
    private final Set<Finding> findings = new LinkedHashSet<>();

    private Recording(Path path, Parts parts, RecordingOptions options) {
        this.path = path;
        this.parts = parts;
        this.options = options;
        findings.addAll(parts.findings());
    }

    /** Whether a file starts as a recording does, or a folder has the files of one. */
    public static boolean isRecording(Path path) {
        return Parts.isRecording(path);
    }

    /** Finds the recording's files, and reads none of their messages. */
    public static Recording open(Path path) throws InputException {
        return open(path, RecordingOptions.defaults());
    }

    /** Finds the recording's files, which will be read with these options. */
    public static Recording open(Path path, RecordingOptions options) throws InputException {
        return withUserErrors(path, () -> new Recording(path, Parts.of(path), options));
    }

    /**
     * Writes logs as the topics of an MCAP file for ROS 2, through {@link AtomicFile}. ROS has no planar types, and
     * sigmas only for GNSS positions.
     *
     * @param writer what the file's header names as the program that wrote it
     * @throws IllegalArgumentException for a stamp before 1970 or after 2037
     */
    public static void writeMcap(Path file, Map<String, SensorLog> topics, String writer) throws IOException {
        AtomicFile.write(file, out -> LogRecorder.write(topics, writer, out));
    }

    /** The files that make up the recording. */
    public List<Path> files() {
        return parts.all();
    }

    /** The problems of the files that the calls so far have found, such as a truncation. Each log repeats them. */
    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    /** The messages of {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }

    /** All topics and tf links, sorted by name. */
    public List<Topic> topics() throws InputException {
        List<Topic> topics = new ArrayList<>();
        for (Channel channel : withUserErrors(path, this::survey).channels()) {
            Description described = channel.description();
            channel.linkCounts()
                    .forEach((link, count) ->
                            topics.add(new Topic(link.name(), described.type(), Topic.Kind.TRAJECTORY, count)));
            if (channel.linkCounts().isEmpty()) {
                topics.add(
                        new Topic(channel.topic(), described.type(), kindOf(described.sampleType()), channel.count()));
            }
        }
        topics.sort(Comparator.comparing(Topic::name));
        return List.copyOf(topics);
    }

    /**
     * The log of a topic. {@code /tf:parent.child} names the pose of one frame in another, through any chain of links,
     * {@code ORIENTATIONS+POSITIONS} joins two topics into poses, and {@code GYROSCOPE+ACCELEROMETER} joins two into one IMU.
     */
    public SensorLog read(String topic) throws InputException {
        return read(List.of(topic)).get(0);
    }

    /** The logs of several topics, in one pass. */
    public List<SensorLog> read(List<String> topics) throws InputException {
        return withUserErrors(path, () -> {
            Predicate<Description> wanted =
                    channel -> topics.stream().anyMatch(name -> TopicResolver.needs(name, channel));
            TopicResolver resolver = collect(wanted, tree -> tree.linksOf(topics));
            List<SensorLog> read = new ArrayList<>();
            for (String topic : topics) read.add(resolver.read(topic));
            return List.copyOf(read);
        });
    }

    /**
     * The logs of all topics that show a body's motion, sorted by name, in one pass.
     *
     * @param skipped receives a {@link RecordingCode#TOPIC_SKIPPED} for each other topic of a readable type
     */
    public Map<String, SensorLog> readMotionTopics(Consumer<Finding> skipped) throws InputException {
        return withUserErrors(path, () -> {
            TopicResolver resolver = collect(
                    _ -> true,
                    tree -> tree.linksOf(
                            tree.bodyLinks().stream().map(TfLink::name).toList()));
            return MotionTopics.read(resolver, skipped);
        });
    }

    /**
     * The logs of {@link #readMotionTopics}.
     *
     * @param passedOver receives {@code TOPIC: reason} for each topic that is skipped
     */
    public Map<String, SensorLog> readMotion(Consumer<String> passedOver) throws InputException {
        int start = (MotionTopics.SKIPPED + path + ":").length();
        return readMotionTopics(finding -> passedOver.accept(finding.message().substring(start)));
    }

    private static Topic.@Nullable Kind kindOf(@Nullable SampleType sampleType) {
        if (sampleType == null) return null;
        return switch (sampleType) {
            case POSE -> Topic.Kind.TRAJECTORY;
            case ORIENTATION -> Topic.Kind.ORIENTATIONS;
            case POSITION, FIX -> Topic.Kind.POSITIONS;
            case IMU -> Topic.Kind.IMU;
            case LINKS -> null;
        };
    }

    /** The needed tf links are known only after a pass. So all are kept, unless they overflow the heap. */
    private TopicResolver collect(Predicate<Description> wanted, Function<TfTree, Set<TfLink>> neededLinks)
            throws IOException {
        try {
            return resolver(scan(wanted, link -> true));
        } catch (Scan.HeapFullException tooMany) {
            return resolver(scan(wanted, neededLinks.apply(resolver(survey()).tree())::contains));
        }
    }

    private TopicResolver resolver(Scan scan) {
        var errors = new TopicErrors(path.toString(), this::survey);
        return new TopicResolver(
                path.toString(),
                scan.channels(),
                options.receiveTimes(),
                options.accelerationsInG(),
                findings(),
                errors);
    }

    private Scan survey() throws IOException {
        return scan(channel -> channel.sampleType() == SampleType.LINKS, link -> false);
    }

    private Scan scan(Predicate<Description> wanted, Predicate<TfLink> keptLinks) throws IOException {
        var scan = new Scan(wanted, keptLinks);
        double total = 0;
        for (Path file : parts.data()) total += (double) Files.size(file);
        double done = 0;
        for (Path file : parts.data()) {
            double start = done;
            double weight = (double) Files.size(file) / total;
            Format.read(
                    new Part(
                            file,
                            file.toString(),
                            fraction -> options.progress().accept(start + weight * fraction)),
                    scan);
            done += weight;
        }
        scan.finish();
        findings.addAll(scan.findings());
        options.progress().accept(1);
        return scan;
    }

    private interface Reading<T> {
        T run() throws IOException;
    }

    private static <T> T withUserErrors(Path path, Reading<T> reading) throws InputException {
        String file = path.toString();
        try {
            return reading.run();
        } catch (InputException e) {
            throw e;
        } catch (DamageException e) {
            throw e.at(file, "its end");
        } catch (Scan.HeapFullException | OutOfMemoryError e) {
            throw Limits.outOfMemory(file);
        } catch (IOException e) {
            throw InputException.inFile(
                    file, "cannot be read: " + Messages.reason(e), "check the name, the file and its permissions");
        } catch (LinkageError e) {
            throw InputException.inFile(
                    file,
                    "needs the native library of zstd or SQLite, which did not load from "
                            + System.getProperty("java.io.tmpdir") + " (" + Messages.reason(e)
                            + "), as when that folder is read-only or mounted noexec",
                    TemporaryFolder.REMEDY);
        }
    }
}
