package org.sgal.io.internal.proto.mapping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.Any;
import com.google.protobuf.DoubleValue;
import com.google.protobuf.Empty;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;

class CustomTypesTest {
    private static class Plain implements Residual {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(List<?> values, double[] error, List<JacobianBlock> jacobians) {}
    }

    private static final class Biased extends Plain {}

    private record Installed(List<Codec<? extends Residual, ?>> factors, List<UserCodecs.Kind<?>> variables)
            implements UserCodecs {}

    @Test
    void aSubclassIsStoredByItsOwnCodecInAnyOrder() {
        Empty nothing = Empty.getDefaultInstance();
        DoubleValue bias = DoubleValue.of(2);
        var plain = new Codec<>(Plain.class, nothing, residual -> nothing, message -> new Plain());
        var biased = new Codec<>(Biased.class, bias, residual -> bias, message -> new Biased());
        for (Installed codecs : List.of(
                new Installed(List.of(plain, biased), List.of()), new Installed(List.of(biased, plain), List.of()))) {
            assertEquals(Any.pack(bias), new CustomTypes(codecs).pack(new Biased()));
            assertEquals(Any.pack(nothing), new CustomTypes(codecs).pack(new Plain()));
        }
    }
}
