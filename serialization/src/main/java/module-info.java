/** Graph files and sensor logs. */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module org.sgal.serialization {
    requires transitive com.google.protobuf;
    requires transitive org.sgal.factors;
    requires transitive org.sgal.graph;
    requires com.google.gson;
    requires com.google.protobuf.util;
    requires ejml.ddense;
    requires core; // Trove

    exports org.sgal.io;
    exports org.sgal.io.internal to
            org.sgal.recordings;
    exports org.sgal.io.internal.log to
            org.sgal.recordings;
    exports org.sgal.io.internal.text to
            org.sgal.pipelines,
            org.sgal.recordings;
    // Protobuf calls the generated classes by reflection.
    exports org.sgal.io.internal.schema to
            com.google.protobuf;

    uses org.sgal.io.FactorCodec;
    uses org.sgal.io.VariableCodec;
}
