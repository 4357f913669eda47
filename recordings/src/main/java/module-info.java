/** ROS bags, MCAP files and PX4 logs as sensor logs. */
@SuppressWarnings("requires-automatic")
module org.sgal.recordings {
    requires transitive org.sgal.serialization;
    requires com.github.luben.zstd_jni;
    requires java.sql;
    requires org.apache.commons.compress;
    requires org.lz4.java;
    requires org.xerial.sqlitejdbc;
    requires org.yaml.snakeyaml;
    requires core; // Trove

    exports org.sgal.recordings;
}
