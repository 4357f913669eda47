package org.sgal.io.internal.proto;

import java.util.List;
import org.sgal.graph.Residual;

/** The codecs that users have added. They are asked for only when a file needs one. */
public interface UserCodecs {
    List<Codec<? extends Residual, ?>> factors();
}
