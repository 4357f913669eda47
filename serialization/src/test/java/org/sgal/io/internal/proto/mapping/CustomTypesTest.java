package org.sgal.io.internal.proto.mapping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.Any;
import com.google.protobuf.DoubleValue;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;
import org.sgal.io.FactorCodec;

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

    private record Constant<R extends Residual, M extends Message>(Class<R> residualType, M prototype)
            implements FactorCodec<R, M> {
        @Override
        public M encode(R residual) {
            return prototype;
        }

        @Override
        public R decode(M message) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void aSubclassIsStoredByItsOwnCodecInAnyOrder() {
        Empty nothing = Empty.getDefaultInstance();
        DoubleValue bias = DoubleValue.of(2);
        List<FactorCodec<?, ?>> both =
                List.of(new Constant<>(Plain.class, nothing), new Constant<>(Biased.class, bias));
        for (var codecs : List.of(both, both.reversed())) {
            assertEquals(Any.pack(bias), new CustomTypes(codecs).pack(new Biased()));
            assertEquals(Any.pack(nothing), new CustomTypes(codecs).pack(new Plain()));
        }
    }
}
