package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sgal.io.InputException;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Scan;

/** The error for a name that gives no log, which lists the names that do. */
public final class TopicNames {
    /** A pass that finds the tf links too. */
    @FunctionalInterface
    public interface Survey {
        Scan run() throws IOException;
    }

    private static final int MOST_LISTED = 30;

    private final String file;
    private final Survey survey;

    public TopicNames(String file, Survey survey) {
        this.file = file;
        this.survey = survey;
    }

    InputException error(String name, String problem) throws IOException {
        Scan scan = survey.run();
        Set<String> names = new TreeSet<>();
        Set<String> staticLinks = new TreeSet<>();
        for (Channel channel : scan.channels()) {
            SampleType sampleType = channel.description().sampleType();
            if (sampleType != null && sampleType != SampleType.LINKS && channel.count() > 0) names.add(channel.topic());
            channel.linkCounts().keySet().forEach(link -> (link.isStatic() ? staticLinks : names).add(link.name()));
        }
        String listed = list(Stream.concat(names.stream(), staticLinks.stream()).toList());
        return InputException.inFile(
                file + ":" + name,
                problem
                        + (scan.findings().isEmpty()
                                ? ""
                                : " (" + scan.findings().getFirst().message() + ")"),
                listed.isEmpty()
                        ? "no topic holds poses, positions or IMU samples; 'sgal topics' lists what there is"
                        : "name one of " + listed);
    }

    private static String list(List<String> names) {
        String shown = String.join(", ", names.subList(0, Math.min(names.size(), MOST_LISTED)));
        return names.size() > MOST_LISTED
                ? shown + " or the " + (names.size() - MOST_LISTED) + " more that 'sgal topics' lists"
                : shown;
    }
}
