package org.sgal.io.internal.proto;

import java.util.ArrayList;
import java.util.List;
import org.sgal.io.internal.schema.Schema;

/** Stores the numbers of a stream's factors as runs, so that those of a large graph fit into its header. */
final class FactorNumbers {
    private static final long NONE = -1;

    private FactorNumbers() {}

    static void write(List<Long> numbers, Schema.StreamState.Builder state) {
        for (int start = 0, end = 0; start < numbers.size(); start = end) {
            long first = numbers.get(start);
            while (end < numbers.size() && numbers.get(end) == number(first, end - start)) end++;
            state.addFactorNumbersBuilder().setFirst(first).setCount(end - start);
        }
    }

    static List<Long> read(Schema.StreamState state) {
        List<Long> numbers = new ArrayList<>();
        for (Schema.StreamState.Run run : state.getFactorNumbersList()) {
            for (int k = 0; k < run.getCount(); k++) numbers.add(number(run.getFirst(), k));
        }
        return numbers;
    }

    private static long number(long first, int index) {
        return first == NONE ? NONE : first + index;
    }
}
