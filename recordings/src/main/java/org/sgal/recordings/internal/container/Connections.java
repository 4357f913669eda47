package org.sgal.recordings.internal.container;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.ros.RosDecoder;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Scan;

/** Maps the connection or channel ids of one file to channels. */
final class Connections {
    private final Map<Long, Channel> channels = new HashMap<>();
    private final Map<Long, String> publishers = new HashMap<>();
    private final Scan scan;

    Connections(Scan scan) {
        this.scan = scan;
    }

    /** A definition may be repeated, but not changed. */
    void define(long id, String topic, String type, String encoding) throws DamageException {
        Channel channel = RosDecoder.channel(scan, topic, type, encoding);
        Channel earlier = channels.put(id, channel);
        if (earlier != null && !earlier.description().equals(channel.description())) {
            throw new DamageException("channel " + id + " is defined in two ways, as " + describe(earlier) + " and as "
                    + describe(channel));
        }
        RecordingLimits.require(channels.size(), RecordingLimits.TOPICS, "the number of connections");
    }

    private static String describe(Channel channel) {
        return Messages.quote(channel.topic()) + " of type "
                + Messages.quote(channel.description().type());
    }

    Channel get(long id) throws DamageException {
        Channel channel = channels.get(id);
        if (channel == null) throw new DamageException("a record names channel " + id + ", which nothing defines");
        return channel;
    }

    /** Only ROS 1 bags store a connection's publisher. */
    void setPublisher(long id, String publisher) {
        publishers.put(id, publisher);
    }

    String publisher(long id) {
        return publishers.getOrDefault(id, "");
    }

    boolean definesAll(Collection<Long> ids) {
        return channels.keySet().containsAll(ids);
    }

    int size() {
        return channels.size();
    }

    /** The ids of the channels whose messages are needed. */
    List<Long> wanted() {
        return channels.entrySet().stream()
                .filter(entry -> entry.getValue().isWanted())
                .map(Map.Entry::getKey)
                .toList();
    }
}
