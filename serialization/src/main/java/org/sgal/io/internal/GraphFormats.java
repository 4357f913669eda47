package org.sgal.io.internal;

import java.io.IOException;
import java.io.OutputStream;
import org.sgal.io.GraphFormat;
import org.sgal.io.GraphOptions;
import org.sgal.io.InputException;
import org.sgal.io.internal.g2o.G2oReader;
import org.sgal.io.internal.g2o.G2oWriter;
import org.sgal.io.internal.text.Source;

/** Hands a graph to the reader or the writer of its format. */
public final class GraphFormats {
    private GraphFormats() {}

    public static GraphContent read(Source source, GraphOptions options, Warnings warnings) throws IOException {
        return G2oReader.read(source, options, warnings);
    }

    public static void write(
            GraphContent content, GraphFormat format, GraphOptions options, OutputStream out, Warnings warnings)
            throws IOException {
        if (format != GraphFormat.G2O && format != GraphFormat.TORO) {
            throw InputException.inFile("the output", format + " is not supported", "write g2o");
        }
        new G2oWriter(content, format == GraphFormat.TORO, options, out, warnings).write();
    }
}
