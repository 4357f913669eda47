package org.sgal.cli.input;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.Recording;

/**
 * What an argument names: a file, a whole recording, or {@code RECORDING:TOPIC}.
 *
 * @param typed the argument, which also stands for the log in results
 */
record LogName(Path typed, Path file, @Nullable String topic) {
    /** A path that exists is never split. Otherwise the file is the longest prefix that exists before a colon. */
    static LogName of(Path typed) {
        String text = typed.toString();
        if (!Files.exists(typed)) {
            for (int colon = text.lastIndexOf(':'); colon > 0; colon = text.lastIndexOf(':', colon - 1)) {
                Path file = Path.of(text.substring(0, colon));
                if (Files.exists(file)) return new LogName(typed, file, text.substring(colon + 1));
            }
        }
        return new LogName(typed, typed, null);
    }

    static LogName ofTopic(Path recording, String topic) {
        return new LogName(Path.of(recording + ":" + topic.replace('\0', '?')), recording, topic);
    }

    boolean isWholeRecording() {
        return topic == null && Recording.isRecording(file);
    }

    /** The name with only the last parts of the file's path. With none, it is the topic or else the file's name. */
    String ending(int parts) {
        if (parts == 0 && topic != null) return topic;
        int count = file.getNameCount(), kept = Math.max(parts, 1);
        return kept >= count
                ? typed.toString()
                : file.subpath(count - kept, count) + (topic == null ? "" : ":" + topic);
    }

    String stem() {
        String stem = topic == null
                ? String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.[^.]*(\\.gz)?$", "")
                : topic.replaceAll("[^\\p{L}\\p{N}.-]+", "_").replaceFirst("^[_.-]+", "");
        return stem.isEmpty() ? "log" : stem;
    }
}
