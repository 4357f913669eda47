package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sgal.graph.Finding;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Writes the logs that hold no poses in space, as CSV whose header names each column and its unit. */
final class CsvLogWriter {
    private static final String RATES = "w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1]";
    private static final String ACCELERATIONS = "a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]";

    private CsvLogWriter() {}

    static List<Finding> write(ImuLog log, Path file) throws IOException {
        requireCsv(file, "IMU samples");
        return write(
                log,
                file,
                RATES + "," + ACCELERATIONS,
                i -> Stream.of(log.angularRate(i), log.acceleration(i))
                        .flatMapToDouble(vector -> Arrays.stream(vector.toArray()))
                        .toArray());
    }

    static List<Finding> write(GyroscopeLog log, Path file) throws IOException {
        requireCsv(file, "angular rates");
        return write(log, file, RATES, i -> log.angularRate(i).toArray());
    }

    static List<Finding> write(OrientationLog log, Path file) throws IOException {
        requireCsv(file, "orientations");
        return write(log, file, "qx,qy,qz,qw", i -> log.orientation(i).quaternion());
    }

    static List<Finding> write(PositionLog log, Path file) throws IOException {
        requireCsv(file, "positions");
        int axes = log.isPlanar() ? 2 : 3;
        boolean hasSigmas = log.size() > 0 && log.sigmas(0).isPresent();
        List<String> names = log.origin().isPresent()
                ? List.of("latitude [deg]", "longitude [deg]", "height [m]")
                : List.of("x [m]", "y [m]", "z [m]");
        List<String> sigmaNames = List.of("sigma_x [m]", "sigma_y [m]", "sigma_z [m]");
        String header = String.join(",", names.subList(0, axes))
                + (hasSigmas ? "," + String.join(",", sigmaNames.subList(0, axes)) : "");
        return write(log, file, header, i -> {
            double[] place = log.fix(i)
                    .map(fix -> new double[] {fix.latitude(), fix.longitude(), fix.height()})
                    .orElseGet(() -> log.position(i).toArray());
            double[] sigmas = log.sigmas(i).map(Vector3::toArray).orElse(new double[0]);
            return DoubleStream.concat(
                            Arrays.stream(place).limit(axes),
                            Arrays.stream(sigmas).limit(axes))
                    .toArray();
        });
    }

    /** The other formats have only full poses. */
    static List<Finding> writePlanar(Trajectory log, Path file) throws IOException {
        if (!FileNames.extension(file.toString()).equals("csv")) {
            List<Finding> findings = new ArrayList<>(TrajectoryWriter.write(log, file));
            String loss = ": that the poses are planar is left out, so their zero height, roll and pitch look measured";
            findings.add(Finding.of(LogCode.PLANAR_MARK_DROPPED, file, loss, "; a .csv keeps it")
                    .about(file));
            return List.copyOf(findings);
        }
        return write(log, file, "x [m],y [m],yaw [rad]", i -> {
            SGal3 pose = log.pose(i);
            return new double[] {
                pose.position().x(), pose.position().y(), pose.rotation().log().z()
            };
        });
    }

    private static void requireCsv(Path file, String content) throws InputException {
        if (!FileNames.extension(file.toString()).equals("csv")) {
            throw InputException.inFile(
                    file.toString(),
                    "TUM and KITTI need whole poses, and the log has only " + content,
                    "end the name in .csv");
        }
    }

    private static List<Finding> write(SensorLog log, Path file, String names, IntFunction<double[]> sample)
            throws IOException {
        AtomicFile.write(file, out -> {
            TextWriter text = new TextWriter(out, ',');
            text.cell("#timestamp [ns]," + names).endLine();
            for (int i = 0; i < log.size(); i++) {
                double[] values = sample.apply(i);
                text.cell(Long.toString(log.stampNanos(i)))
                        .numbers(values, 0, values.length)
                        .endLine();
            }
            text.flush();
        });
        return List.of();
    }
}
