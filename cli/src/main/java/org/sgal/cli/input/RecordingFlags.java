package org.sgal.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.sgal.cli.console.UsageException;
import org.sgal.recordings.RecordingOptions;
import picocli.CommandLine.Option;

/** The flags for reading the topics of recordings. */
public final class RecordingFlags {
    @Option(
            names = "--receive-times",
            description = "Stamp the topics of recordings with the recorder's times, not with their headers'.")
    private boolean receiveTimes;

    @Option(
            names = "--receive-times-of",
            paramLabel = "TOPIC",
            description = "Use the recorder's times for this topic only.")
    private List<String> receivedTopics = new ArrayList<>();

    @Option(names = "--accelerations-in-g", description = "A recording's IMU gives accelerations in g, as Livox's do.")
    private boolean inG;

    RecordingOptions options(Path recording) {
        RecordingOptions options = RecordingOptions.defaults()
                .withReceiveTimes(topic -> receiveTimes
                        || receivedTopics.stream().anyMatch(given -> names(given, LogName.ofTopic(recording, topic))));
        return inG ? options.withAccelerationsInG() : options;
    }

    /** Refuses flags that would do nothing to these logs. */
    void check(List<LogName> logs) {
        List<LogName> topics = logs.stream().filter(log -> log.topic() != null).toList();
        if (topics.isEmpty() && (receiveTimes || inG)) {
            throw new UsageException((inG ? "--accelerations-in-g" : "--receive-times")
                    + " is for the topics of recordings, and no log is one; leave it out");
        }
        for (String given : receivedTopics) {
            if (topics.stream().noneMatch(log -> names(given, log))) {
                throw new UsageException("--receive-times-of: '" + given + "' is none of the topics that are read: "
                        + topics.stream().map(LogName::topic).toList());
            }
        }
    }

    private static boolean names(String given, LogName log) {
        String topic = Objects.requireNonNull(log.topic());
        // The leading slash of a topic is optional.
        return List.of(topic, "/" + topic, log.typed().toString()).contains(given) || topic.equals("/" + given);
    }
}
