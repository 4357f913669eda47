package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sgal.graph.Finding;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.SO3;

/** Writes the logs that hold no poses in space, as CSV whose header names each column and its unit. */
final class CsvLogWriter {
    private static final String RATES = "w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1]";
    private static final String ACCELERATIONS = "a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]";

    /** Writes the cells of one sample, after its stamp. */
    private interface Cells {
        void write(TextWriter text, int index) throws IOException;
    }

    private CsvLogWriter() {}

    static List<Finding> write(ImuLog log, Path file) throws IOException {
        requireCsv(file, "IMU samples");
        return writeRows(
                log,
                file,
                RATES + "," + ACCELERATIONS,
                (text, i) -> text.numbers(log.angularRate(i).toArray(), 0, 3)
                        .numbers(log.acceleration(i).toArray(), 0, 3));
    }

    static List<Finding> write(GyroscopeLog log, Path file) throws IOException {
        requireCsv(file, "angular rates");
        return writeRows(
                log, file, RATES, (text, i) -> text.numbers(log.angularRate(i).toArray(), 0, 3));
    }

    static List<Finding> write(OrientationLog log, Path file) throws IOException {
        requireCsv(file, "orientations");
        return writeRows(
                log,
                file,
                "qx,qy,qz,qw",
                (text, i) -> text.numbers(log.orientation(i).quaternion(), 0, 4));
    }

    static List<Finding> write(PositionLog log, Path file) throws IOException {
        requireCsv(file, "positions");
        int axes = log.isPlanar() ? 2 : 3;
        boolean geodetic = log.origin().isPresent();
        boolean hasSigmas = log.size() > 0 && log.sigmas(0).isPresent();
        boolean hasVelocities =
                IntStream.range(0, log.size()).anyMatch(i -> log.velocity(i).isPresent());
        boolean hasQualities = IntStream.range(0, log.size()).anyMatch(i -> log.quality(i) != FixQuality.UNKNOWN);
        List<String> names = new ArrayList<>((geodetic
                        ? List.of("latitude [deg]", "longitude [deg]", "height [m]")
                        : List.of("x [m]", "y [m]", "z [m]"))
                .subList(0, axes));
        if (hasSigmas)
            names.addAll(List.of("sigma_x [m]", "sigma_y [m]", "sigma_z [m]").subList(0, axes));
        for (String prefix : hasVelocities ? List.of("", "sigma_") : List.<String>of()) {
            for (String name : geodetic ? List.of("v_east", "v_north", "v_up") : List.of("x_dot", "y_dot", "z_dot")) {
                names.add(prefix + name + " [m/s]");
            }
        }
        if (hasQualities) names.add("fix_quality");
        return writeRows(log, file, String.join(",", names), (text, i) -> {
            double[] place = log.fix(i)
                    .map(fix -> new double[] {fix.latitude(), fix.longitude(), fix.height()})
                    .orElseGet(() -> log.position(i).toArray());
            text.numbers(place, 0, axes);
            if (hasSigmas) text.numbers(log.sigmas(i).orElseThrow().toArray(), 0, axes);
            if (hasVelocities) writeVelocity(text, log, i);
            if (hasQualities) text.cell(log.quality(i).name().toLowerCase(Locale.ROOT));
        });
    }

    /** Beside a fix, a velocity is along the east, north and up at that fix. */
    private static void writeVelocity(TextWriter text, PositionLog log, int index) throws IOException {
        PositionLog.Velocity velocity = log.velocity(index).orElse(null);
        if (velocity == null) {
            text.cell("nan,nan,nan,nan,nan,nan");
            return;
        }
        SO3 toLocal = log.fix(index)
                .map(fix -> fix.axesInEcef().between(log.origin().orElseThrow().axesInEcef()))
                .orElse(SO3.IDENTITY);
        text.numbers(toLocal.act(velocity.value()).toArray(), 0, velocity.isHorizontal() ? 2 : 3);
        if (velocity.isHorizontal()) text.cell("nan");
        text.numbers(velocity.sigmas().toArray(), 0, 3);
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
        return writeRows(
                log,
                file,
                "x [m],y [m],yaw [rad]",
                (text, i) -> text.numbers(log.pose(i).position().toArray(), 0, 2)
                        .number(log.pose(i).rotation().log().z()));
    }

    private static void requireCsv(Path file, String content) throws InputException {
        if (!FileNames.extension(file.toString()).equals("csv")) {
            throw InputException.inFile(
                    file.toString(),
                    "TUM and KITTI need whole poses, and the log has only " + content,
                    "end the name in .csv");
        }
    }

    private static List<Finding> writeRows(SensorLog log, Path file, String names, Cells cells) throws IOException {
        AtomicFile.write(file, out -> {
            TextWriter text = new TextWriter(out, ',');
            text.cell("#timestamp [ns]," + names).endLine();
            for (int i = 0; i < log.size(); i++) {
                cells.write(text.cell(Long.toString(log.stampNanos(i))), i);
                text.endLine();
            }
            text.flush();
        });
        return List.of();
    }
}
