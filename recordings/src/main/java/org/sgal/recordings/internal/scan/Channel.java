package org.sgal.recordings.internal.scan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;

/** The messages of one topic, type and encoding, over all connections and all parts. */
public final class Channel {
    /** Turns messages into the samples of a channel. */
    @FunctionalInterface
    public interface Decoder {
        void decode(ByteBuffer message, Receipt receipt) throws IOException;

        /** Called after the last message. */
        default void finish() throws IOException {}
    }

    /** The identity of a channel. The sample type is null for a message type that is not read. */
    public record Description(
            String topic,
            String type,
            String encoding,
            @Nullable SampleType sampleType) {}

    private final Description description;
    private final Scan scan;
    private final Map<TfLink, Long> linkCounts = new LinkedHashMap<>();
    private final Map<TfLink, Series> links = new HashMap<>();
    private final Map<String, TfLink> latestLinks = new HashMap<>();
    private @Nullable Series series;
    private @Nullable Decoder decoder;
    private long count;
    private long decoded;

    Channel(Description description, Scan scan) {
        this.description = description;
        this.scan = scan;
    }

    public Description description() {
        return description;
    }

    public String topic() {
        return description.topic;
    }

    /** The messages as stored. */
    public long count() {
        return count;
    }

    public void count(long messages) {
        count += messages;
    }

    /** Whether this pass needs the content of the messages. */
    public boolean isWanted() {
        return decoder != null;
    }

    void decodeWith(Decoder wanted) {
        decoder = wanted;
    }

    /** Decodes the rest of the input as one message if it is wanted. */
    public void offer(ByteInput message, Receipt receipt) throws IOException {
        if (isWanted()) decode(message.take(checkSize(message.remaining())), receipt);
    }

    public int checkSize(long bytes) throws DamageException {
        return RecordingLimits.require(bytes, RecordingLimits.MESSAGE_BYTES, "the size of a message of " + topic());
    }

    public void decode(ByteBuffer message, Receipt receipt) throws IOException {
        decoded++;
        try {
            Objects.requireNonNull(decoder).decode(message, receipt);
        } catch (DamageException e) {
            throw e.within("message " + decoded + " of " + topic());
        }
    }

    void finish() throws IOException {
        try {
            if (decoder != null) decoder.finish();
        } catch (DamageException e) {
            throw e.within("the last message of " + topic());
        }
    }

    /** Fails if the index's count differs from the number of messages found. */
    void requireAllDecoded() throws DamageException {
        if (isWanted() && decoded != count) {
            throw new DamageException(
                    "the index counts " + count + " messages of " + topic() + ", but there are " + decoded);
        }
    }

    /** The samples of a wanted topic. */
    public Series series() {
        if (series == null) series = new Series(Objects.requireNonNull(description.sampleType));
        return series;
    }

    public void add(long stamp, Receipt receipt, FrameIds frames, double[] values) throws IOException {
        scan.countSample();
        series().add(stamp, receipt, frames, values);
    }

    public void add(TfLink link, long stamp, Receipt receipt, double[] pose) throws IOException {
        if (linkCounts.merge(link, 1L, Long::sum) == 1) scan.countTopic();
        if (link.isStatic()
                && link.isValid()
                && Series.rotation(Arrays.copyOfRange(pose, 3, 7)) != null
                && Arrays.stream(pose).allMatch(Series::isNumber)) {
            latestLinks.put(link.child(), link);
        }
        if (!scan.keeps(link)) return;
        scan.countSample();
        links.computeIfAbsent(link, first -> new Series(SampleType.POSE)).add(stamp, receipt, FrameIds.NONE, pose);
    }

    /** The links of a wanted tf topic, each with its number of transforms. */
    public Map<TfLink, Long> linkCounts() {
        return linkCounts;
    }

    /** For each child frame of a static topic, the link of its last valid transform. */
    public Map<String, TfLink> latestLinks() {
        return latestLinks;
    }

    /** The samples of the links that this pass keeps. */
    public Map<TfLink, Series> links() {
        return links;
    }
}
