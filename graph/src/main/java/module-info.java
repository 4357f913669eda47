/** The group SGal(3), and factor graphs with their variables, noise models, losses and findings. */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module org.sgal.graph {
    requires transitive ejml.core;
    requires transitive org.jspecify;
    requires ejml.ddense;
    requires core; // Trove

    exports org.sgal.graph;
    exports org.sgal.lie;
    exports org.sgal.graph.internal to
            org.sgal.factors,
            org.sgal.serialization,
            org.sgal.solvers;
    exports org.sgal.graph.internal.dense to
            org.sgal.factors,
            org.sgal.pipelines,
            org.sgal.serialization,
            org.sgal.solvers;
    exports org.sgal.graph.internal.marginal to
            org.sgal.solvers;
    exports org.sgal.lie.internal to
            org.sgal.factors,
            org.sgal.serialization,
            org.sgal.solvers;
}
