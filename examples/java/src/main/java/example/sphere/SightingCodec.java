package example.sphere;

import org.sgal.io.FactorCodec;

/** Stores a Sighting as its message in sphere.proto. */
public final class SightingCodec implements FactorCodec<Sighting, SightingMessage> {
    @Override
    public Class<Sighting> residualType() {
        return Sighting.class;
    }

    @Override
    public SightingMessage prototype() {
        return SightingMessage.getDefaultInstance();
    }

    @Override
    public SightingMessage encode(Sighting sighting) {
        return SightingMessage.newBuilder()
                .setSeen(new DirectionCodec().encode(sighting.seen()))
                .build();
    }

    @Override
    public Sighting decode(SightingMessage message) {
        return new Sighting(new DirectionCodec().decode(message.getSeen()));
    }
}
