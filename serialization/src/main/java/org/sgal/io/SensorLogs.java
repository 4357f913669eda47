package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.log.export.ExportFormats;
import org.sgal.io.internal.log.gnss.NmeaReader;
import org.sgal.io.internal.log.gnss.RtklibReader;
import org.sgal.io.internal.log.table.TableReader;
import org.sgal.io.internal.text.Source;

/** Passes a text log to the reader of its format. */
final class SensorLogs {
    private SensorLogs() {}

    /** If the stream's file is given, a file of stamps is looked for beside it. */
    static SensorLog read(InputStream in, String name, @Nullable Path file, LogOptions options) throws InputException {
        try (Source source = new Source(in, name)) {
            // Named columns make any file a plain table.
            boolean detect = options.columns().isEmpty();
            if (detect && NmeaReader.recognizes(source)) return NmeaReader.read(source, options);
            if (source.looksBinary()) throw InputException.inFile(name, "is not text", "give a TUM, KITTI or CSV log");
            if (detect && RtklibReader.recognizes(source)) return RtklibReader.read(source, options);
            SensorLog exported = detect ? ExportFormats.read(source, options) : null;
            return exported == null ? TableReader.read(source, file, options) : exported;
        } catch (IOException e) {
            throw Source.explain(name, e);
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }
}
