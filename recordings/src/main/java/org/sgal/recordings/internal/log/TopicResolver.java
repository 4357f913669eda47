package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.InputException;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.FrameIds;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;

/** Resolves names such as {@code /imu}, {@code /tf:map.base} or {@code A+B} to logs, from the samples of one pass. */
public final class TopicResolver {
    private final String file;
    private final Collection<Channel> channels;
    private final Predicate<String> receiveTimes;
    private final boolean accelerationsInG;
    private final List<Finding> fileFindings;
    private final TopicErrors errors;
    private final TfTree tree;

    /** @param receiveTimes picks the logs that take the recorder's times in place of the header stamps */
    public TopicResolver(
            String file,
            Collection<Channel> channels,
            Predicate<String> receiveTimes,
            boolean accelerationsInG,
            List<Finding> fileFindings,
            TopicErrors errors) {
        this.file = file;
        this.channels = channels;
        this.receiveTimes = receiveTimes;
        this.accelerationsInG = accelerationsInG;
        this.fileFindings = fileFindings;
        this.errors = errors;
        tree = new TfTree(channels);
    }

    /** Whether the log of this name may need a channel's messages. */
    public static boolean needs(String name, Channel.Description channel) {
        if (channel.sampleType() == SampleType.LINKS) return name.contains(":");
        return isSameTopic(name, channel.topic())
                || Stream.of(name.split("[+:]", 2)).anyMatch(piece -> isSameTopic(piece, channel.topic()));
    }

    /** The leading slash of a topic is optional. */
    static boolean isSameTopic(String name, String topic) {
        return name.equals(topic) || name.equals("/" + topic) || topic.equals("/" + name);
    }

    public TfTree tree() {
        return tree;
    }

    Collection<Channel> channels() {
        return channels;
    }

    String file() {
        return file;
    }

    public SensorLog read(String name) throws IOException {
        var reader = new SeriesReader(file + ":" + name, receiveTimes.test(name), accelerationsInG);
        SensorLog log = read(name, reader);
        return log.withFindings(Stream.concat(fileFindings.stream(), reader.warnings.findings().stream())
                .toList());
    }

    private SensorLog read(String name, SeriesReader reader) throws IOException {
        Series series = named(name).isEmpty() ? ofFrames(name, reader) : ofTopic(name, reader);
        if (series != null) return reader.log(series);
        TfTree.Lookup lookup = tree.lookup(name);
        if (lookup != null) return TfChain.poses(lookup, tree, reader);
        String[] topics = name.split("\\+", 2);
        if (topics.length == 2
                && !named(topics[0]).isEmpty()
                && !named(topics[1]).isEmpty()) {
            return joined(ofTopic(topics[0], reader), ofTopic(topics[1], reader), reader);
        }
        throw errors.error(
                name,
                tree.topicOf(name) != null
                        ? "no chain of tf links joins two such frames, given as PARENT.CHILD"
                        : "the recording has no such topic");
    }

    private static SensorLog joined(Series first, Series second, SeriesReader reader) throws InputException {
        if (first.sampleType() == SampleType.ORIENTATION && second.sampleType() == SampleType.POSITION) {
            return JoinedPoses.of(first, second, reader);
        }
        if (first.sampleType() == SampleType.IMU && second.sampleType() == SampleType.IMU)
            return reader.joinedImu(first, second);
        throw reader.error(
                "'+' joins orientations to positions in metres, or angular rates to accelerations",
                "name two such topics, as in vehicle_attitude+vehicle_local_position");
    }

    private Series ofTopic(String name, SeriesReader reader) throws IOException {
        Series series = series(name, reader);
        String mixed = MixedSources.ofFrames(series);
        if (mixed == null) return series;
        if (MixedSources.hasSeveralChildren(series)) throw reader.error(mixed, MixedSources.choices(series, name));
        reader.warnings.add(
                RecordingCode.MIXED_FRAMES,
                mixed + ", and were read as one log; " + MixedSources.choices(series, name));
        return series;
    }

    /** The samples of {@code TOPIC:FRAMES}, or null if the name starts with no topic or with one of tf. */
    private @Nullable Series ofFrames(String name, SeriesReader reader) throws IOException {
        String[] pieces = name.split(":", 2);
        if (pieces.length < 2 || tree.topicOf(name) != null || named(pieces[0]).isEmpty()) return null;
        Series series = series(pieces[0], reader);
        for (FrameIds frames : series.frames()) {
            if (frames.name().equals(pieces[1])) return series.only(frames);
        }
        throw reader.error("no message names such frames", MixedSources.choices(series, pieces[0]));
    }

    /** The channels of a topic, with the largest readable one first. */
    private List<Channel> named(String name) {
        boolean exact = channels.stream().anyMatch(channel -> channel.topic().equals(name));
        return channels.stream()
                .filter(channel -> exact ? channel.topic().equals(name) : isSameTopic(name, channel.topic()))
                .sorted(Comparator.comparingLong(channel -> channel.isWanted() ? -channel.count() : 0))
                .toList();
    }

    private Series series(String name, SeriesReader reader) throws IOException {
        List<Channel> found = named(name);
        Channel channel = found.get(0);
        Channel.Description described = channel.description();
        if (channel.count() == 0) throw errors.error(name, "the topic has no messages");
        if (described.sampleType() == SampleType.LINKS) {
            throw errors.error(name, "holds tf links, so it needs two frames after a colon");
        }
        if (described.sampleType() == null) {
            throw errors.error(
                    name,
                    "holds " + Messages.quote(described.type()) + " in the encoding "
                            + Messages.quote(described.encoding()) + ", which sgal does not read");
        }
        for (Channel other : found.subList(1, found.size())) {
            String type = Messages.quote(other.description().type());
            reader.warnings.addCount(
                    RecordingCode.MIXED_TYPES, "left out ", other.count(), "message", " of the type " + type);
        }
        return channel.series();
    }
}
