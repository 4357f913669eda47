/** The built-in factors. */
@SuppressWarnings("requires-automatic")
module org.sgal.factors {
    requires transitive org.sgal.graph;
    requires ejml.ddense;

    exports org.sgal.factors;
}
