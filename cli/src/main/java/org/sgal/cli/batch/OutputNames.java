package org.sgal.cli.batch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sgal.io.GraphFormat;

/** Gives each input of a batch a name of its own inside the output folder. Paths here are separated by slashes. */
public final class OutputNames {
    private OutputNames() {}

    /**
     * The wished names if they are all distinct. Otherwise each input's path below the folder that all of them share.
     * Names that would still meet, if only on a disk that ignores case, are numbered.
     *
     * @param inputs absolute paths; one that is listed twice gets the same name twice
     * @param wished for each input, its name, or its path inside the folder in which it was found
     */
    public static List<String> of(List<String> inputs, List<String> wished) {
        List<String> names = numbered(inputs, wished);
        if (names.equals(wished.stream().map(OutputNames::writable).toList())) {
            return names;
        }
        return belowSharedFolder(inputs);
    }

    /** Each input's path below the deepest folder that holds them all. */
    public static List<String> belowSharedFolder(List<String> inputs) {
        String first = inputs.get(0);
        int shared = first.lastIndexOf('/') + 1;
        for (String input : inputs) {
            while (!input.regionMatches(0, first, 0, shared)) {
                shared = first.lastIndexOf('/', shared - 2) + 1;
            }
        }
        int start = shared;
        return numbered(
                inputs, inputs.stream().map(input -> input.substring(start)).toList());
    }

    private static List<String> numbered(List<String> inputs, List<String> wished) {
        Map<String, String> owners = new HashMap<>();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            String input = inputs.get(i);
            String plain = writable(wished.get(i));
            int folder = plain.lastIndexOf('/') + 1;
            String name = plain;
            for (int n = 2; !input.equals(owners.computeIfAbsent(name.toLowerCase(Locale.ROOT), free -> input)); n++) {
                name = plain.substring(0, folder) + n + "-" + plain.substring(folder);
            }
            names.add(name);
        }
        return names;
    }

    /** A name that tells no format gets the one that holds every graph. */
    private static String writable(String name) {
        return GraphFormat.ofName(name).isPresent() ? name : name + ".pb";
    }
}
