package org.sgal.lie;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.testing.Samples.assertClose;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

/** Against values summed from the defining series in 60 digits. */
class ReferenceValuesTest {
    @Test
    void everyArrayIsMet() throws IOException {
        List<String> lines;
        try (InputStream in = getClass().getResourceAsStream("/sgal3.jsonl")) {
            lines = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        assertEquals(58, lines.size());
        Gson gson = new Gson();
        for (String line : lines) {
            JsonObject reference = gson.fromJson(line, JsonObject.class);
            SGal3Tangent xi = SGal3Tangent.of(gson.fromJson(reference.remove("xi"), double[].class));
            Map<String, DMatrixRMaj> ours = Map.of(
                    "exp", SGal3.exp(xi).matrix(),
                    "inverse", SGal3.exp(xi).inverse().matrix(),
                    "Ad", SGal3.exp(xi).adjoint(),
                    "ad", xi.ad(),
                    "Jl", xi.leftJacobian(),
                    "Jl_inv", xi.leftJacobianInverse(),
                    "Jr", xi.rightJacobian(),
                    "Jr_inv", xi.rightJacobianInverse());
            for (String name : reference.keySet()) {
                assertClose(
                        new DMatrixRMaj(gson.fromJson(reference.get(name), double[][].class)), ours.get(name), 1e-13);
            }
        }
    }
}
