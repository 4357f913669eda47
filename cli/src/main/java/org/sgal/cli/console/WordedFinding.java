package org.sgal.cli.console;

import java.util.List;
import java.util.Map;
import org.sgal.graph.Finding;

/** A finding as the command line prints it: plain values, which a batch's journal and Spark's table can store. */
public record WordedFinding(String code, String severity, String message, String subject, Map<String, Number> numbers) {
    public static WordedFinding of(Finding finding) {
        return new WordedFinding(
                finding.code().id(),
                Text.jsonName(finding.severity()),
                Flags.message(finding),
                finding.subject(),
                finding.numbers());
    }

    public static List<WordedFinding> of(List<Finding> findings) {
        return findings.stream().map(WordedFinding::of).toList();
    }
}
