package org.sgal.io.internal.proto.mapping;

import java.util.List;
import org.sgal.graph.Residual;
import org.sgal.lie.Manifold;

/** The codecs that users have added. They are asked for only when a file needs one. */
public interface UserCodecs {
    /** The codec of one kind of variable. */
    record Kind<T>(Manifold<T> manifold, Codec<T, ?> codec) {}

    List<Codec<? extends Residual, ?>> factors();

    List<Kind<?>> variables();
}
