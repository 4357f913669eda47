package org.sgal.io.internal.proto.mapping;

import java.util.List;
import java.util.function.Function;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.SGal3;

/** Turns a message into a factor on the variables and noise models that came before it. It throws {@link BadRecord}. */
public final class FactorDecoder {
    private final ValueDecoder decoder;
    private final Values values;
    private final List<Noise> noiseModels;
    private final Function<Schema.NoiseModel, Noise> inlineNoise;
    private final String source;

    /**
     * The values and the noise models may grow meanwhile.
     *
     * @param source what holds them, such as "the file"
     */
    public FactorDecoder(
            ValueDecoder decoder,
            Values values,
            List<Noise> noiseModels,
            Function<Schema.NoiseModel, Noise> inlineNoise,
            String source) {
        this.decoder = decoder;
        this.values = values;
        this.noiseModels = noiseModels;
        this.inlineNoise = inlineNoise;
        this.source = source;
    }

    public static void requireArity(Schema.FactorOrBuilder message) {
        if (!message.hasMarginal()) ValueDecoder.requireDimension(message.getKeysCount());
    }

    /** How a key prints, whatever its type. */
    public static String name(long id) {
        return Key.of(id, SGal3.GROUP).toString();
    }

    public Factor decode(Schema.Factor message) {
        requireArity(message);
        Key<?>[] keys = new Key<?>[message.getKeysCount()];
        for (int k = 0; k < keys.length; k++) {
            Key<?> key = values.find(message.getKeys(k));
            if (key == null)
                throw new BadRecord("no variable has its key " + name(message.getKeys(k)), "add that variable");
            keys[k] = key;
        }
        Noise noise = noiseOf(message);
        var shape = new Measurements.Shape(List.of(keys), noise.dimension());
        Residual residual = FactorTable.BUILT_IN.read(message, shape, decoder);
        Loss loss = message.hasLoss() ? ValueDecoder.loss(message.getLoss()) : Loss.NONE;
        Factor factor = new Factor(residual, noise, loss, shape.keys());
        FactorCheck.check(factor, values);
        return factor;
    }

    private Noise noiseOf(Schema.Factor message) {
        if (message.hasNoise()) return inlineNoise.apply(message.getNoise());
        if (!message.hasNoiseIndex()) {
            if (message.hasMarginal()) return MarginalMessage.unitNoise(message.getMarginal());
            throw new BadRecord("it has no noise", "give it noise or a noise_index");
        }
        if (Integer.compareUnsigned(message.getNoiseIndex(), noiseModels.size()) >= 0) {
            throw new BadRecord(
                    "its noise_index is " + Integer.toUnsignedString(message.getNoiseIndex()) + ", but " + source
                            + " has " + Messages.count(noiseModels.size(), "noise model"),
                    "count them from 0");
        }
        return noiseModels.get(message.getNoiseIndex());
    }
}
