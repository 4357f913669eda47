package org.sgal.cli.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.Outputs;
import org.sgal.graph.Finding;
import org.sgal.io.InputException;
import org.sgal.io.LogOptions;
import org.sgal.io.OrientationLog;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.recordings.Recording;
import org.sgal.recordings.RecordingCode;

/** The logs that a command line names. Each recording is read once, however many of its topics are named. */
public final class NamedLogs {
    private final RecordingFlags flags;
    private final Terminal terminal;
    private final List<LogName> logs = new ArrayList<>();
    private final Map<LogName, SensorLog> topics = new HashMap<>();

    private NamedLogs(RecordingFlags flags, Terminal terminal) {
        this.flags = flags;
        this.terminal = terminal;
    }

    /** Whether an argument names a recording or a topic of one. */
    public static boolean isRecorded(Path argument) {
        LogName name = LogName.of(argument);
        return name.topic() != null || name.isWholeRecording();
    }

    /** One log for each argument. A recording with no topic stands for its only motion topic. */
    public static NamedLogs of(List<Path> arguments, RecordingFlags flags, Terminal terminal) throws IOException {
        var named = new NamedLogs(flags, terminal);
        for (Path argument : arguments) {
            LogName name = LogName.of(argument);
            named.logs.add(name.isWholeRecording() ? named.onlyTopic(name.file()) : name);
        }
        flags.check(named.logs);
        return named;
    }

    /**
     * A reference and its sensors: those of the arguments, or all motion topics if a recording is the only argument.
     *
     * @param usable picks the kinds of log that such a recording may give
     */
    public static NamedLogs ofRig(
            List<Path> arguments, Predicate<SensorLog> usable, RecordingFlags flags, Terminal terminal)
            throws IOException {
        if (arguments.size() > 1) return of(arguments, flags, terminal);
        LogName name = LogName.of(arguments.get(0));
        if (!name.isWholeRecording()) {
            throw new UsageException(
                    Files.exists(name.file())
                            ? name.typed()
                                    + " is one log, and SENSOR is missing; add another log, or name a whole recording"
                            : name.typed() + ": no such file or folder; name a recording, or a reference and a SENSOR");
        }
        var named = new NamedLogs(flags, terminal);
        named.addRig(name.file(), usable);
        flags.check(named.logs);
        return named;
    }

    /** What results call the logs, in order. */
    public List<Path> names() {
        return logs.stream().map(LogName::typed).toList();
    }

    /** Names for people: the topics and the files' names, with as much of the paths as tells the logs apart. */
    public List<String> shortNames() {
        int deepest =
                logs.stream().mapToInt(log -> log.file().getNameCount()).max().orElse(0);
        for (int depth = 0; ; depth++) {
            int parts = depth;
            List<String> names = logs.stream().map(log -> log.ending(parts)).toList();
            if (depth >= deepest || Set.copyOf(names).size() == Set.copyOf(logs).size()) return names;
        }
    }

    /** A short name for each log that can start a file's name: its file's without the extension, or its topic's. */
    public List<String> stems() {
        return logs.stream().map(LogName::stem).toList();
    }

    /** Names every file that the logs come from as an input. */
    public Outputs protect(Outputs outputs) throws IOException {
        for (LogName log : logs) {
            outputs.reads(log.file());
            if (log.topic() != null) Recording.open(log.file()).files().forEach(outputs::reads);
        }
        return outputs;
    }

    /** Reads each log with its options. Only the pose reading applies to a topic. */
    public List<SensorLog> read(List<LogOptions> options) throws IOException {
        if (logs.stream().allMatch(log -> log.topic() != null)
                && options.stream().anyMatch(NamedLogs::isForText)) {
            throw new UsageException(
                    "--angles, --time-unit, --times, --columns and --body are for text logs, and no log is one; leave them out");
        }
        List<SensorLog> read = new ArrayList<>();
        for (int k = 0; k < logs.size(); k++) {
            LogName log = logs.get(k);
            read.add(
                    log.topic() == null
                            ? SensorLog.read(log.file(), options.get(k))
                            : readAs(topic(log), options.get(k)));
        }
        return read;
    }

    private static boolean isForText(LogOptions options) {
        return Stream.of(options.angles(), options.timeUnit(), options.times(), options.columns(), options.body())
                .anyMatch(Optional::isPresent);
    }

    private static SensorLog readAs(SensorLog log, LogOptions options) {
        PoseReading reading = options.reading().orElse(null);
        if (reading != null && log instanceof Trajectory poses) return poses.readAs(reading);
        return reading != null && log instanceof OrientationLog orientations ? orientations.readAs(reading) : log;
    }

    private SensorLog topic(LogName wanted) throws IOException {
        if (!topics.containsKey(wanted)) {
            List<LogName> together = logs.stream()
                    .filter(log -> log.topic() != null && log.file().equals(wanted.file()))
                    .toList();
            try (var progress = new ReadingProgress(terminal)) {
                List<SensorLog> read = open(wanted.file(), progress)
                        .read(together.stream().map(LogName::topic).toList());
                for (int k = 0; k < together.size(); k++) topics.put(together.get(k), read.get(k));
            }
        }
        return Objects.requireNonNull(topics.get(wanted));
    }

    private Recording open(Path recording, ReadingProgress progress) throws IOException {
        return Recording.open(recording, flags.options(recording).withProgress(progress));
    }

    private Map<LogName, SensorLog> readMotion(Path file, Predicate<SensorLog> usable, IntPredicate enough)
            throws IOException {

        Map<LogName, SensorLog> motion = new LinkedHashMap<>();
        try (var progress = new ReadingProgress(terminal)) {
            Recording recording = open(file, progress);
            recording.readMotionTopics(terminal::warn).forEach((topic, log) -> {
                if (usable.test(log)) motion.put(LogName.ofTopic(file, topic), log);
                else
                    terminal.warn(Finding.of(
                                    RecordingCode.TOPIC_SKIPPED,
                                    "skipped " + file + ":" + topic + ": this command does not take its kind of log")
                            .about(topic));
            });
            // Each log repeats these findings, but a command that fails here never prints the logs'.
            if (!enough.test(motion.size())) terminal.warn(recording.findings());
        }
        topics.putAll(motion);
        return motion;
    }

    private LogName onlyTopic(Path recording) throws IOException {
        Set<LogName> found =
                readMotion(recording, _ -> true, count -> count == 1).keySet();
        if (found.size() != 1) {
            throw InputException.inFile(
                    recording.toString(),
                    "is a recording with " + describe(found),
                    "name one as " + recording + ":TOPIC; 'sgal topics' lists them all");
        }
        LogName only = found.iterator().next();
        terminal.note("Took " + only.typed() + ", the only motion topic.");
        return only;
    }

    private void addRig(Path recording, Predicate<SensorLog> usable) throws IOException {
        Map<LogName, SensorLog> motion = readMotion(recording, usable, count -> count >= 2);
        if (motion.size() < 2) {
            throw InputException.inFile(
                    recording.toString(),
                    "has " + describe(motion.keySet()) + ", but a calibration needs two",
                    "name the logs, each as a file or as RECORDING:TOPIC; 'sgal topics' lists the topics");
        }
        LogName reference = ReferenceChoice.of(motion);
        logs.add(reference);
        motion.keySet().stream().filter(log -> !log.equals(reference)).forEach(logs::add);
        terminal.note("Took " + reference.topic() + " as the reference, of " + describe(motion.keySet()) + ".");
    }

    private static String describe(Set<LogName> found) {
        if (found.isEmpty()) return "no motion topic";
        return Text.count(found.size(), "motion topic")
                + found.stream().map(LogName::topic).collect(Collectors.joining(", ", " (", ")"));
    }
}
