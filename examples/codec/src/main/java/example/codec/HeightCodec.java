package example.codec;

import org.sgal.io.FactorCodec;

/** Stores a Height as the message of height.proto. */
public final class HeightCodec implements FactorCodec<Height, HeightMessage> {
    @Override
    public Class<Height> residualType() {
        return Height.class;
    }

    @Override
    public HeightMessage prototype() {
        return HeightMessage.getDefaultInstance();
    }

    @Override
    public HeightMessage encode(Height height) {
        return HeightMessage.newBuilder().setMetres(height.metres()).build();
    }

    @Override
    public Height decode(HeightMessage message) {
        return new Height(message.getMetres());
    }
}
