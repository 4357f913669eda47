package org.sgal.io;

import com.google.protobuf.Message;
import org.sgal.graph.Residual;

/**
 * Stores a residual of your own in graph files, as a protobuf message of your own inside an {@code Any}. List the
 * implementation in {@code META-INF/services/org.sgal.io.FactorCodec}. It needs a public constructor with no arguments.
 *
 * @param <R> the residual
 * @param <M> its message, which no other codec may use
 */
public interface FactorCodec<R extends Residual, M extends Message> {
    /** The class of the residuals that it stores. */
    Class<R> residualType();

    /** The message's default instance, whose full name identifies the factor in files. */
    M prototype();

    /** The message that holds all of the residual's state. */
    M encode(R residual);

    /**
     * The residual of a message.
     *
     * @throws IllegalArgumentException if the message is not valid, which the reader reports with its place
     */
    R decode(M message);
}
