package org.sgal.cli.calibrate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.console.Terminal;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.output.FileKind;
import org.sgal.cli.output.Outputs;
import org.sgal.cli.output.WholePoses;
import org.sgal.io.AtomicFile;
import org.sgal.io.SensorLog;

/** The folder of {@code --aligned}: a file for each sensor, in TUM's form unless it is an IMU. */
final class AlignedFolder {
    private final Path folder;
    private final List<Path> files = new ArrayList<>();

    /** Files are named after their logs or topics. Of two with one name, the later gets a number. */
    AlignedFolder(Path folder, List<String> stems, List<SensorLog> sensors) {
        this.folder = folder;
        Set<String> taken = new HashSet<>();
        for (int k = 0; k < sensors.size(); k++) {
            String extension = PerLogFlags.isInertial(sensors.get(k)) ? ".csv" : ".tum",
                    name = stems.get(k) + extension;
            // Some file systems do not tell upper case from lower.
            for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
                name = stems.get(k) + "-" + number + extension;
            }
            files.add(folder.resolve(name));
        }
    }

    static void checkWritable(Path folder) throws IOException {
        if (Files.isDirectory(folder)) return;
        if (Files.exists(folder)) {
            throw new UsageException(folder + " is a file, but --aligned needs a folder; give another name");
        }
        Path outermost = folder.toAbsolutePath();
        while (!Files.exists(Objects.requireNonNull(outermost.getParent()))) outermost = outermost.getParent();
        AtomicFile.checkWritable(outermost);
    }

    void name(Outputs outputs, List<SensorLog> sensors) throws IOException {
        outputs.writes(folder, new FileKind("a folder", Files::isDirectory));
        for (int k = 0; k < files.size(); k++) {
            if (Files.isDirectory(folder)) AtomicFile.checkWritable(files.get(k));
            SensorLog log = sensors.get(k);
            outputs.writes(files.get(k), PerLogFlags.isInertial(log) ? FileKind.of(log) : FileKind.TRAJECTORY);
        }
    }

    void write(CalibratedRig rig, Terminal terminal) throws IOException {
        Files.createDirectories(folder);
        for (int k = 0; k < files.size(); k++) {
            CalibratedRig.Sensor sensor = rig.sensors().get(k);
            Path file = files.get(k);
            Optional<SensorLog> aligned = sensor.result().aligned();
            if (aligned.isEmpty()) {
                terminal.warn(ResultFiles.notWritten(file, sensor.log().name() + " cannot be aligned"));
                continue;
            }
            terminal.warn(
                    WholePoses.forOutput(aligned.get(), file, terminal::warn).save(file));
            if (!sensor.isTrusted()) terminal.warn(ResultFiles.doubtful(file));
        }
    }
}
