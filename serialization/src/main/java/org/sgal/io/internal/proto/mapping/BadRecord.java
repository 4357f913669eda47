package org.sgal.io.internal.proto.mapping;

import org.sgal.io.internal.Messages;

/** A fault found inside one record. Whoever knows the record's place turns it into an input error. */
public final class BadRecord extends IllegalArgumentException {
    public static final String COMPARE = "compare the record with sgal/graph.proto";

    private static final long serialVersionUID = 1;

    public final String problem;
    public final String remedy;

    public BadRecord(String problem, String remedy) {
        super(problem + "; " + remedy);
        this.problem = problem;
        this.remedy = remedy;
    }

    /** The library's own refusals have the form "problem; remedy", or lack the remedy. */
    public static BadRecord of(IllegalArgumentException refusal) {
        if (refusal instanceof BadRecord bad) return bad;
        String[] parts = Messages.reason(refusal).split("; ", 2);
        return new BadRecord(parts[0], parts.length == 2 ? parts[1] : COMPARE);
    }
}
