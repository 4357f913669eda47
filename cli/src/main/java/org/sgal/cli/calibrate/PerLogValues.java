package org.sgal.cli.calibrate;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;

/** The values of one flag: {@code VALUE} for all logs, and {@code LOG=VALUE} for the one that LOG names. */
final class PerLogValues {
    private final String flag;
    private final List<Path> logs;
    private final Map<Path, String> own = new HashMap<>();
    private @Nullable String common;

    private PerLogValues(String flag, List<Path> logs) {
        this.flag = flag;
        this.logs = logs;
    }

    /** For a flag whose values never hold '='. */
    static PerLogValues ofWords(String flag, List<String> given, List<Path> logs) {
        return of(flag, given, logs, text -> !text.contains("="));
    }

    /** For a flag whose values are files, which may have '=' in their names. */
    static PerLogValues ofFiles(String flag, List<String> given, List<Path> logs) {
        return of(flag, given, logs, text -> !text.contains("=") || new File(text).exists());
    }

    /** For a flag that only names logs. Each of those has an empty value of its own. */
    static PerLogValues ofLogs(String flag, List<String> given, List<Path> logs) {
        PerLogValues values = new PerLogValues(flag, logs);
        for (String name : given) {
            if (!values.assign(name + "=")) {
                throw new UsageException(flag + ": '" + name
                        + "' is none of the logs; name a log by its path, its file name or its topic: " + list(logs));
            }
        }
        return values;
    }

    /** The value given for this log by name. */
    Optional<String> own(Path log) {
        return Optional.ofNullable(own.get(log));
    }

    /** The value given for this log by name, or else the one for all. */
    Optional<String> ownOrCommon(Path log) {
        return own(log).or(() -> Optional.ofNullable(common));
    }

    private static PerLogValues of(String flag, List<String> given, List<Path> logs, Predicate<String> isValue) {
        PerLogValues values = new PerLogValues(flag, logs);
        for (String text : given) {
            if (values.assign(text)) continue;
            if (!isValue.test(text)) {
                throw new UsageException(flag + ": '" + text.substring(0, text.lastIndexOf('='))
                        + "' is none of the logs; before '=', name a log by its path, its file name or its topic: "
                        + list(logs));
            }
            values.common = text;
        }
        return values;
    }

    /** Tries each '=', since a log's name may have one too. */
    private boolean assign(String text) {
        for (int at = text.indexOf('=', 1); at > 0; at = text.indexOf('=', at + 1)) {
            List<Path> named = logsNamed(text.substring(0, at));
            for (Path log : named) own.put(log, text.substring(at + 1));
            if (!named.isEmpty()) return true;
        }
        return false;
    }

    /** By the path as typed, else by another path to the same file, else by the topic, else by the end of the path. */
    private List<Path> logsNamed(String name) {
        Path path;
        try {
            path = Path.of(name);
        } catch (InvalidPathException e) {
            return List.of();
        }
        if (logs.contains(path)) return List.of(path);
        List<Path> same = logs.stream().filter(log -> isSameFile(log, path)).toList();
        if (!same.isEmpty()) return same;
        List<Path> ending = logs.stream()
                .filter(log -> log.toString().endsWith(":" + name))
                .distinct()
                .toList();
        if (ending.isEmpty()) {
            ending = logs.stream()
                    .filter(log -> log.toAbsolutePath().normalize().endsWith(path.normalize()))
                    .distinct()
                    .toList();
        }
        if (ending.size() > 1) {
            throw new UsageException(
                    flag + ": '" + name + "' names several logs; before '=', give one of " + list(ending));
        }
        return ending;
    }

    private static boolean isSameFile(Path log, Path other) {
        try {
            return Files.isSameFile(log, other);
        } catch (IOException e) {
            return false;
        }
    }

    private static String list(List<Path> paths) {
        return paths.stream().map(Path::toString).collect(Collectors.joining(", "));
    }
}
