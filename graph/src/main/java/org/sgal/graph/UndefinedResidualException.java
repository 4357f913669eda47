package org.sgal.graph;

/**
 * Thrown by a residual that has no value at a point, such as the pixel of a landmark behind the camera. A step that leads
 * there fails, and the solve goes on with a shorter one. At the initial guess it ends the solve as {@code NOT_FINITE}, with this
 * reason. It carries no stack trace, so it is cheap.
 */
public final class UndefinedResidualException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** With the reason, such as "the point is behind the camera". */
    public UndefinedResidualException(String reason) {
        super(reason);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
