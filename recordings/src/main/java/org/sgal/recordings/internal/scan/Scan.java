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
import org.sgal.graph.Finding;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.scan.Channel.Description;

/** One pass over a recording: the channels to decode, and what was found. */
public final class Scan {
    /** The samples that are wanted do not fit in the heap. */
    public static final class HeapFullException extends IOException {
        private static final long serialVersionUID = 1;
    }

    /** An upper estimate for a sample in its series and in its log together. */
    private static final int HEAP_BYTES_PER_SAMPLE = 400;

    private final long maxSamples = Math.min(Limits.COUNT, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_SAMPLE);
    private final Predicate<Description> wanted;
    private final Predicate<TfLink> keptLinks;
    private final Map<Description, Channel> channels = new LinkedHashMap<>();
    private final Set<Finding> findings = new LinkedHashSet<>();
    private long samples;
    private int topics;

    /**
     * @param wanted picks, among the types that can be read, the channels to decode
     * @param keptLinks picks the tf links whose samples to keep; the others are only counted
     */
    public Scan(Predicate<Description> wanted, Predicate<TfLink> keptLinks) {
        this.wanted = wanted;
        this.keptLinks = keptLinks;
    }

    /** The channel of this description. A new one that is wanted gets a decoder. */
    public Channel channel(Description description, Function<Channel, Channel.Decoder> decoder) throws DamageException {
        Channel channel = channels.get(description);
        if (channel == null) {
            countTopic();
            channel = new Channel(description, this);
            if (description.sampleType() != null && wanted.test(description))
                channel.decodeWith(decoder.apply(channel));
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

    public void warn(RecordingCode code, Part part, String message) {
        warn(Finding.of(code, message), part);
    }

    public void warn(Finding finding, Part part) {
        findings.add(finding.between(part.name() + ": ", "").about(part.name()));
    }

    /** Reports that a file's records are complete only up to a position. */
    public void warnOfTruncation(Part part, long completeBytes, long size) {
        String rest = completeBytes < size
                ? "the " + Messages.count(size - completeBytes, "byte") + " after byte " + completeBytes
                        + " were left out"
                : "all that it holds was read";
        warn(
                Finding.of(
                                RecordingCode.TRUNCATED_FILE,
                                "the file is cut short, as after a killed recorder, a power cut or an incomplete copy; ",
                                rest)
                        .with("position", completeBytes)
                        .with("bytes", size - completeBytes),
                part);
    }

    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    boolean keeps(TfLink link) {
        return keptLinks.test(link);
    }

    void countSample() throws HeapFullException {
        if (++samples > maxSamples) throw new HeapFullException();
    }

    void countTopic() throws DamageException {
        RecordingLimits.require(++topics, RecordingLimits.TOPICS, "the number of topics and tf links");
    }
}
