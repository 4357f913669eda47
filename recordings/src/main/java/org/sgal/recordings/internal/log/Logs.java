package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.FrameIds;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** Finds what a name means among the samples of one pass, and makes its log. */
public final class Logs {
    private final String file;
    private final Collection<Channel> channels;
    private final Interpretation interpretation;
    private final List<String> fileWarnings;
    private final TopicNames names;
    private final TfTree tree;

    public Logs(
            String file,
            Collection<Channel> channels,
            Interpretation interpretation,
            List<String> fileWarnings,
            TopicNames names) {
        this.file = file;
        this.channels = channels;
        this.interpretation = interpretation;
        this.fileWarnings = fileWarnings;
        this.names = names;
        tree = new TfTree(channels);
    }

    /** Whether the log of this name may need a channel's messages. */
    public static boolean needs(String name, Channel.Description channel) {
        if (channel.sampleType() == SampleType.LINKS) return name.contains(":");
        return isSameTopic(name, channel.topic())
                || Stream.of(name.split("[+:]", 2)).anyMatch(half -> isSameTopic(half, channel.topic()));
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

    /** The tf links that the logs of these names are made of. */
    public Set<TfLink> linksOf(List<String> logs) {
        Set<TfLink> links = new HashSet<>();
        for (String name : logs) tree.chain(name).forEach(step -> links.add(step.link()));
        return links;
    }

    public SensorLog read(String name) throws IOException {
        var builder =
                new LogBuilder(file + ":" + name, interpretation.receiveTimes().test(name), fileWarnings);
        Series series = named(name).isEmpty() ? ofFrames(name, builder) : ofTopic(name, builder);
        if (series != null) return builder.log(series, interpretation.accelerationsInG());
        List<TfTree.Step> chain = tree.chain(name);
        if (!chain.isEmpty()) return TfChain.poses(chain, tree, builder);
        String[] halves = name.split("\\+", 2);
        if (halves.length == 2
                && !named(halves[0]).isEmpty()
                && !named(halves[1]).isEmpty()) {
            return JoinedPoses.of(series(halves[0], builder), series(halves[1], builder), builder);
        }
        throw names.error(
                name,
                tree.namesTfTopic(name)
                        ? "no chain of tf links joins two such frames, given as PARENT.CHILD"
                        : "the recording has no such topic");
    }

    private Series ofTopic(String name, LogBuilder builder) throws IOException {
        Series series = series(name, builder);
        String mixture = Mixtures.ofFrames(series);
        if (mixture == null) return series;
        if (Mixtures.hasSeveralChildren(series)) throw builder.error(mixture, Mixtures.choices(series, name));
        builder.warn(mixture + ", and were read as one log; " + Mixtures.choices(series, name));
        return series;
    }

    /** The samples of {@code TOPIC:FRAMES}, or null if the name starts with no topic or with one of tf. */
    private @Nullable Series ofFrames(String name, LogBuilder builder) throws IOException {
        String[] halves = name.split(":", 2);
        if (halves.length < 2 || tree.namesTfTopic(name) || named(halves[0]).isEmpty()) return null;
        Series series = series(halves[0], builder);
        for (FrameIds frames : series.frames()) {
            if (frames.name().equals(halves[1])) return series.only(frames);
        }
        throw builder.error("no message names such frames", Mixtures.choices(series, halves[0]));
    }

    /** The channels of a topic, the most useful first. */
    private List<Channel> named(String name) {
        boolean exact = channels.stream().anyMatch(channel -> channel.topic().equals(name));
        return channels.stream()
                .filter(channel -> exact ? channel.topic().equals(name) : isSameTopic(name, channel.topic()))
                .sorted(Comparator.comparingLong(channel -> channel.isWanted() ? -channel.count() : 0))
                .toList();
    }

    private Series series(String name, LogBuilder builder) throws IOException {
        List<Channel> found = named(name);
        Channel channel = found.get(0);
        Channel.Description described = channel.description();
        if (channel.count() == 0) throw names.error(name, "the topic has no messages");
        if (described.sampleType() == SampleType.LINKS) {
            throw names.error(name, "holds tf links, so it needs two frames after a colon");
        }
        if (described.sampleType() == null) {
            throw names.error(
                    name,
                    "holds " + Messages.quote(described.type()) + " in the encoding "
                            + Messages.quote(described.encoding()) + ", which sgal does not read");
        }
        for (Channel other : found.subList(1, found.size())) {
            if (other.count() == 0) continue;
            builder.warn(Messages.count(other.count(), "message") + " of another type, "
                    + Messages.quote(other.description().type()) + ", were left out");
        }
        return channel.series();
    }
}
