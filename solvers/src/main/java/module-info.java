/** The batch solvers, the smoother, marginal covariances and the linear layer. */
@SuppressWarnings("requires-automatic")
module org.sgal.solvers {
    requires transitive org.sgal.graph;
    requires static jdk.incubator.vector;
    requires ejml.ddense;
    requires ejml.dsparse;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.statistics.distribution;
    requires core; // Trove

    exports org.sgal.solvers;
}
