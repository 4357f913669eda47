package org.sgal.io.internal.proto.mapping;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.graph.Key;
import org.sgal.graph.Residual;
import org.sgal.io.internal.schema.Schema;
import org.sgal.io.internal.schema.Schema.Factor.MeasurementCase;

/** Looks up the entries of {@link FactorTable}, and leaves any other residual to users' codecs. */
public final class Measurements {
    /** What a factor's record says besides its measurement. */
    record Shape(List<Key<?>> keys, int rows) {}

    interface Reader {
        Residual read(Schema.Factor factor, Shape shape, ValueDecoder in);
    }

    interface Writer<R> {
        void write(R residual, Schema.Factor.Builder factor, ValueEncoder out);
    }

    /** One measurement, which several classes may write. */
    final class Entry {
        private final MeasurementCase measurement;

        private Entry(MeasurementCase measurement) {
            this.measurement = measurement;
        }

        /** The class must be final. */
        <R extends Residual> Entry writes(Class<R> type, Writer<R> writer) {
            writers.put(type, new ClassWriter<>(measurement, type, writer));
            return this;
        }
    }

    private record ClassWriter<R>(MeasurementCase measurement, Class<R> type, Writer<R> writer) {
        void write(Residual residual, Schema.Factor.Builder factor, ValueEncoder out) {
            writer.write(type.cast(residual), factor, out);
        }
    }

    private final Map<MeasurementCase, Reader> readers = new EnumMap<>(MeasurementCase.class);
    private final Map<Class<?>, ClassWriter<?>> writers = new HashMap<>();

    Entry reads(MeasurementCase measurement, Reader reader) {
        readers.put(measurement, reader);
        return new Entry(measurement);
    }

    Residual read(Schema.Factor factor, Shape shape, ValueDecoder in) {
        if (factor.hasCustom()) return in.custom().residual(factor.getCustom());
        Reader reader = readers.get(factor.getMeasurementCase());
        if (reader == null) throw new BadRecord("it has no measurement of a known type", ValueDecoder.UPDATE);
        return reader.read(factor, shape, in);
    }

    public void write(Residual residual, Schema.Factor.Builder factor, ValueEncoder out) {
        ClassWriter<?> writer = writers.get(residual.getClass());
        if (writer == null) factor.setCustom(out.custom().pack(residual));
        else writer.write(residual, factor, out);
    }

    /** The field in which this residual is written. */
    public MeasurementCase measurementOf(Residual residual) {
        ClassWriter<?> writer = writers.get(residual.getClass());
        return writer == null ? MeasurementCase.CUSTOM : writer.measurement;
    }
}
