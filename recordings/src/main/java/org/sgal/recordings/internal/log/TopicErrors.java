package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sgal.graph.Setting;
import org.sgal.io.InputException;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Scan;

/** The error for a name that gives no log, which lists the names that do. */
public final class TopicErrors {
    /** A pass that finds the tf links too. */
    @FunctionalInterface
    public interface Survey {
        Scan run() throws IOException;
    }

    private static final int MAX_LISTED = 30;

    private final String file;
    private final Survey survey;

    public TopicErrors(String file, Survey survey) {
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
        String cause = scan.findings().isEmpty()
                ? ""
                : " (" + scan.findings().getFirst().message() + ")";
        return InputException.of(
                file + ":" + name,
                0,
                problem + cause,
                remedy(Stream.concat(names.stream(), staticLinks.stream()).toList()));
    }

    private static Object remedy(List<String> names) {
        Setting listing = Setting.of("Recording.topics");
        if (names.isEmpty())
            return List.of("no topic holds poses, positions or IMU samples; ", listing, " lists what there is");
        String shown = "name one of " + String.join(", ", names.subList(0, Math.min(names.size(), MAX_LISTED)));
        return names.size() > MAX_LISTED
                ? List.of(shown, " or the ", names.size() - MAX_LISTED, " more that ", listing, " lists")
                : shown;
    }
}
