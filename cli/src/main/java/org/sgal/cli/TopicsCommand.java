package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.CommandCode;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.input.ReadingProgress;
import org.sgal.graph.Finding;
import org.sgal.recordings.Recording;
import org.sgal.recordings.RecordingOptions;
import org.sgal.recordings.Topic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "topics",
        description = "List the topics and tf links of a recording.",
        footer = {
            "%nWherever a log is named, RECORDING:TOPIC names a topic, and RECORDING:/tf:PARENT.CHILD",
            "any chain of frames. In a PX4 log, vehicle_attitude+vehicle_local_position is the pose.",
            "GYROSCOPE+ACCELEROMETER joins two topics into one IMU.",
            "%nExample:",
            "  sgal simulate logs -o rig.mcap",
            "  sgal topics rig.mcap"
        })
final class TopicsCommand implements Subcommand {
    @Parameters(
            paramLabel = "RECORDING",
            description = "A ROS 1 bag, an MCAP file, a ROS 2 .db3 file or folder, or a PX4 log.")
    private Path path;

    @Option(names = "--json", description = "Print one line of JSON for each topic.")
    private boolean json;

    @Override
    public ExitCode run(Terminal terminal) throws IOException {
        Recording recording;
        List<Topic> topics;
        try (var progress = new ReadingProgress(terminal)) {
            recording = Recording.open(path, RecordingOptions.defaults().withProgress(progress));
            topics = recording.topics();
        }
        if (json) topics.forEach(topic -> terminal.println(json(topic)));
        else printTable(topics, terminal);
        terminal.warn(recording.findings());
        if (topics.isEmpty())
            terminal.warn(Finding.of(CommandCode.NO_TOPICS, path.toString(), ": holds no topics")
                    .about(path));
        return ExitCode.OK;
    }

    private static Json json(Topic topic) {
        return new Json()
                .put("topic", topic.name())
                .put("type", topic.type())
                .put("kind", kind(topic))
                .put("count", topic.count());
    }

    private static void printTable(List<Topic> topics, Terminal terminal) {
        int width = topics.stream().mapToInt(topic -> topic.name().length()).reduce("topic".length(), Math::max);
        String row = "%-" + width + "s  %-12s  %9s  %s";
        terminal.println(String.format(Locale.ROOT, row, "topic", "kind", "count", "type"));
        for (Topic topic : topics) {
            String kind = Objects.requireNonNullElse(kind(topic), "-");
            terminal.println(String.format(Locale.ROOT, row, topic.name(), kind, topic.count(), topic.type()));
        }
    }

    private static @Nullable String kind(Topic topic) {
        Topic.Kind kind = topic.kind();
        return kind == null ? null : Text.jsonName(kind);
    }
}
