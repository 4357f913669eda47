package org.sgal.io.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sgal.graph.Finding;

/** Collects a file's findings. One that recurs is given once, with its count and its first place. */
public final class Warnings {
    private static final class Tally {
        final Finding first;
        final String firstPlace;
        long count;

        Tally(Finding first, String firstPlace) {
            this.first = first;
            this.firstPlace = firstPlace;
        }
    }

    private final String file;
    private final List<Finding> single = new ArrayList<>();
    private final Map<Finding, Tally> recurring = new LinkedHashMap<>();

    public Warnings(String file) {
        this.file = file;
    }

    public String file() {
        return file;
    }

    /** Adds a finding about the file. The message is in pieces, as {@link Finding#of} takes them. */
    public void add(Finding.Code code, Object... message) {
        add(Finding.of(code, message));
    }

    public void add(Finding finding) {
        single.add(finding.between(file + ": ", "").about(file));
    }

    /** Adds a finding whose message has a count of things between two pieces, unless the count is zero. */
    public void addCount(Finding.Code code, Object before, long count, String noun, Object after) {
        if (count > 0)
            add(Finding.of(code, before, Messages.count(count, noun), after).with("count", count));
    }

    /** Counts one more case of a finding at a place, such as "line 12". */
    public void tally(Finding.Code code, String place, Object... message) {
        recurring.computeIfAbsent(Finding.of(code, message), first -> new Tally(first, place)).count++;
    }

    public List<Finding> findings() {
        List<Finding> all = new ArrayList<>(single);
        for (Tally tally : recurring.values()) {
            String times = tally.count == 1 ? "once, at " : tally.count + " times, first at ";
            all.add(tally.first
                    .between(file + ": ", " (" + times + tally.firstPlace + ")")
                    .about(file)
                    .with("count", tally.count));
        }
        return List.copyOf(all);
    }
}
