package org.sgal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.text.Stamps;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Writes trajectories in the strict forms that evo reads: one delimiter, no blank line, and a header only as a comment. */
final class TrajectoryWriter {
    private static final String TUM_HEADER = "# timestamp[s] tx ty tz qx qy qz qw";
    private static final String EUROC_HEADER =
            "#timestamp [ns],p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z [],"
                    + "v_RS_R_x [m s^-1],v_RS_R_y [m s^-1],v_RS_R_z [m s^-1],"
                    + "b_w_RS_S_x [rad s^-1],b_w_RS_S_y [rad s^-1],b_w_RS_S_z [rad s^-1],"
                    + "b_a_RS_S_x [m s^-2],b_a_RS_S_y [m s^-2],b_a_RS_S_z [m s^-2]";

    /** Some versions of evo take EuRoC's form only with all its 17 columns. */
    private static final String EUROC_FILLING = "0,0,0,0,0,0,0,0,0";

    private TrajectoryWriter() {}

    static boolean isTrajectoryName(String name) {
        return List.of("tum", "txt", "csv", "kitti").contains(FileNames.extension(name));
    }

    static List<Finding> write(Trajectory trajectory, Path file) throws IOException {
        switch (FileNames.extension(file.toString())) {
            case "tum", "txt" -> AtomicFile.write(file, out -> writeTum(trajectory, out));
            case "csv" -> {
                AtomicFile.write(file, out -> writeEuroc(trajectory, out));
                return List.of(Finding.of(
                                LogCode.ZERO_FILLED_COLUMNS,
                                file + ": a trajectory holds only poses, so EuRoC's velocity and bias columns are zero")
                        .about(file));
            }
            case "kitti" -> {
                AtomicFile.checkWritable(file);
                AtomicFile.write(FileNames.timesOf(file), out -> writeTimes(trajectory, out));
                AtomicFile.write(file, out -> writeKitti(trajectory, out));
                return List.of(Finding.of(
                                LogCode.SEPARATE_TIMES_FILE,
                                file + ": KITTI's rows have no stamps, so they are in " + FileNames.timesOf(file))
                        .about(file));
            }
            default ->
                throw InputException.inFile(
                        file.toString(), "the extension names no trajectory format", "end it in .tum, .csv or .kitti");
        }
        return List.of();
    }

    private static void writeTum(Trajectory trajectory, OutputStream out) throws IOException {
        TextWriter text = new TextWriter(out, ' ');
        text.cell(TUM_HEADER).endLine();
        for (int i = 0; i < trajectory.size(); i++) {
            text.cell(Stamps.seconds(trajectory.stampNanos(i)).toPlainString());
            text.numbers(trajectory.pose(i).toArray(), 0, Frames.POSE_SIZE).endLine();
        }
        text.flush();
    }

    private static void writeEuroc(Trajectory trajectory, OutputStream out) throws IOException {
        TextWriter text = new TextWriter(out, ',');
        text.cell(EUROC_HEADER).endLine();
        for (int i = 0; i < trajectory.size(); i++) {
            double[] pose = trajectory.pose(i).toArray();
            text.cell(Long.toString(trajectory.stampNanos(i)));
            text.numbers(pose, 0, 3)
                    .number(pose[6])
                    .numbers(pose, 3, 6)
                    .cell(EUROC_FILLING)
                    .endLine();
        }
        text.flush();
    }

    private static void writeKitti(Trajectory trajectory, OutputStream out) throws IOException {
        TextWriter text = new TextWriter(out, ' ');
        for (int i = 0; i < trajectory.size(); i++) {
            SGal3 pose = trajectory.pose(i);
            double[] rotation = pose.rotation().matrix().data;
            for (int row = 0; row < 3; row++) {
                text.numbers(rotation, 3 * row, 3 * row + 3)
                        .number(pose.position().get(row));
            }
            text.endLine();
        }
        text.flush();
    }

    private static void writeTimes(Trajectory trajectory, OutputStream out) throws IOException {
        TextWriter text = new TextWriter(out, ' ');
        text.cell("# timestamp[s]").endLine();
        for (int i = 0; i < trajectory.size(); i++) {
            text.cell(Stamps.seconds(trajectory.stampNanos(i)).toPlainString()).endLine();
        }
        text.flush();
    }
}
