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

    /** A constructor's refusal as the fault of its record. */
    public static BadRecord of(IllegalArgumentException refusal) {
        return refusal instanceof BadRecord bad ? bad : new BadRecord(Messages.reason(refusal), COMPARE);
    }
}
