package org.sgal.recordings.internal.scan;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.scan.Channel.Description;

/** One pass over a recording: what is wanted of it, and what was found. */
public final class Scan {
    /** The samples that are wanted do not fit in the heap. */
    public static final class HeapFullException extends IOException {
        private static final long serialVersionUID = 1;
    }

    /** A little more than a sample takes as stored numbers and in its log together. */
    private static final int HEAP_BYTES_PER_SAMPLE = 400;

    private final long mostSamples = Math.min(Limits.COUNT, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_SAMPLE);
    private final Predicate<Description> wanted;
    private final Predicate<Link> keptLinks;
    private final Map<Description, Channel> channels = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private long samples;
    private int topics;

    /**
     * @param wanted picks, among the types that can be read, the channels to decode
     * @param keptLinks picks the tf links whose samples to keep; the others are only counted
     */
    public Scan(Predicate<Description> wanted, Predicate<Link> keptLinks) {
        this.wanted = wanted;
        this.keptLinks = keptLinks;
    }

    /** The channel of this description. A new one that is wanted gets a decoder. */
    public Channel channel(Description description, Function<Channel, Channel.Decoder> decoder) throws DamageException {
        Channel channel = channels.get(description);
        if (channel == null) {
            countTopic();
            channel = new Channel(description, this);
            if (description.shape() != null && wanted.test(description)) channel.decodeWith(decoder.apply(channel));
            channels.put(description, channel);
        }
        return channel;
    }

    public Collection<Channel> channels() {
        return channels.values();
    }

    /** To be called at the end of a part whose counts came from its index. */
    public void requireAllDecoded() throws DamageException {
        for (Channel channel : channels()) channel.requireAllDecoded();
    }

    /** To be called after the last part. */
    public void finish() throws IOException {
        for (Channel channel : channels()) channel.finish();
    }

    public void warn(String file, String warning) {
        warnings.add(file + ": " + warning);
    }

    /** Notes that a file is whole only up to a byte. */
    public void warnOfCut(String file, long wholeBytes, long size) {
        String rest = wholeBytes < size
                ? "the " + Messages.count(size - wholeBytes, "byte") + " after byte " + wholeBytes + " were left out"
                : "all that it holds was read";
        warn(file, "the file is cut short, as when a recorder is killed or a copy breaks off; " + rest);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    boolean keeps(Link link) {
        return keptLinks.test(link);
    }

    void countSample() throws HeapFullException {
        if (++samples > mostSamples) throw new HeapFullException();
    }

    void countTopic() throws DamageException {
        RecordingLimits.require(++topics, RecordingLimits.TOPICS, "the number of topics and tf links");
    }
}
