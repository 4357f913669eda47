package example.sim3;

import org.sgal.io.FactorCodec;

/** Stores a Sim3Between as its message in sim3.proto. */
public final class Sim3BetweenCodec implements FactorCodec<Sim3Between, Sim3BetweenMessage> {
    @Override
    public Class<Sim3Between> residualType() {
        return Sim3Between.class;
    }

    @Override
    public Sim3BetweenMessage prototype() {
        return Sim3BetweenMessage.getDefaultInstance();
    }

    @Override
    public Sim3BetweenMessage encode(Sim3Between between) {
        return Sim3BetweenMessage.newBuilder()
                .setMeasured(new Sim3Codec().encode(between.measured()))
                .build();
    }

    @Override
    public Sim3Between decode(Sim3BetweenMessage message) {
        return new Sim3Between(new Sim3Codec().decode(message.getMeasured()));
    }
}
