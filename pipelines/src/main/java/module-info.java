/** Calibration of sensor rigs, and simulation. */
@SuppressWarnings("requires-automatic")
module org.sgal.pipelines {
    requires transitive org.sgal.factors;
    requires transitive org.sgal.serialization;
    requires transitive org.sgal.solvers;
    requires commons.math3;
    requires ejml.ddense;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.statistics.distribution;
    requires org.yaml.snakeyaml;

    exports org.sgal.calibration;
    exports org.sgal.simulation;
}
