package org.sgal.io;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of any file, and those of reading and writing graphs. Later versions may add codes. */
public enum FileCode implements Finding.Code {
    /** The file was refused: the code of every {@link InputException}. */
    INVALID_INPUT(Severity.ERROR, false),
    /** A warning that has no code yet. */
    UNCODED(Severity.WARNING, false);

    private final Severity severity;
    private final boolean losesData;

    FileCode(Severity severity, boolean losesData) {
        this.severity = severity;
        this.losesData = losesData;
    }

    @Override
    public Severity severity() {
        return severity;
    }

    @Override
    public boolean losesData() {
        return losesData;
    }
}
