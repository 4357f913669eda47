package org.sgal.io.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects a file's warnings. One that recurs is given once, with its count and its first place. */
public final class Warnings {
    private static final class Tally {
        final String firstPlace;
        long count;

        Tally(String firstPlace) {
            this.firstPlace = firstPlace;
        }
    }

    private final String file;
    private final List<String> single = new ArrayList<>();
    private final Map<String, Tally> recurring = new LinkedHashMap<>();

    public Warnings(String file) {
        this.file = file;
    }

    public String file() {
        return file;
    }

    public void add(String warning) {
        single.add(file + ": " + warning);
    }

    /** Counts one more case of {@code warning} at {@code place}, such as "line 12". */
    public void tally(String warning, String place) {
        Tally tally = recurring.get(warning);
        if (tally == null) {
            tally = new Tally(place);
            recurring.put(warning, tally);
        }
        tally.count++;
    }

    public List<String> toList() {
        List<String> all = new ArrayList<>(single);
        for (Map.Entry<String, Tally> entry : recurring.entrySet()) {
            Tally tally = entry.getValue();
            String times = tally.count == 1 ? "once, at " : tally.count + " times, first at ";
            all.add(file + ": " + entry.getKey() + " (" + times + tally.firstPlace + ")");
        }
        return List.copyOf(all);
    }
}
