/** A factor of one's own that is stored in graph files. On the class path, META-INF/services names the codec instead. */
module example.codec {
    requires org.sgal.serialization;
    requires org.sgal.solvers;

    // Protobuf calls the generated classes by reflection.
    exports example.codec to
            com.google.protobuf;

    provides org.sgal.io.FactorCodec with
            example.codec.HeightCodec;
}
