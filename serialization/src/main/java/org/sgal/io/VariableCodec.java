package org.sgal.io;

import com.google.protobuf.Message;
import org.sgal.lie.Manifold;

/**
 * Stores a kind of variable of your own in graph files, as a protobuf message of your own inside an {@code Any}. List the
 * implementation in {@code META-INF/services/org.sgal.io.VariableCodec}. It needs a public constructor with no arguments.
 *
 * @param <T> the class of the values
 * @param <M> their message, which no other codec of a variable may use
 */
public interface VariableCodec<T, M extends Message> {
    /** The kind of variable that it stores: the very constant that the keys have. */
    Manifold<T> manifold();

    /** The message's default instance, whose full name identifies the kind in files. */
    M prototype();

    /** The message that holds all of the value. */
    M encode(T value);

    /**
     * The value of a message.
     *
     * @throws IllegalArgumentException if the message is not valid, which the reader reports with its place
     */
    T decode(M message);
}
