package org.sgal.calibration;

import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.ImuNoise;
import org.sgal.io.InputException;
import org.sgal.io.internal.text.SettingsText;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.AbstractConstruct;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/** Reads Kalibr's imu.yaml, also in the dialect of OpenCV. */
final class ImuNoiseYaml {
    private static final String FORM = "give Kalibr's imu.yaml, with positive numbers for gyroscope_noise_density,"
            + " accelerometer_noise_density, gyroscope_random_walk and accelerometer_random_walk";

    /** OpenCV's {@code %YAML:1.0} is not YAML, and it needs no {@code ---} after either spelling. */
    private static final Pattern DIRECTIVE = Pattern.compile("(?m)^%(?=YAML)");

    /** As in {@code 1,250}, where the comma may be a decimal mark or group thousands. */
    private static final Pattern TWO_READINGS = Pattern.compile("\\+?[1-9]\\d{0,2},\\d{3}");

    private ImuNoiseYaml() {}

    static ImuNoise read(Path file) throws InputException {
        Map<?, ?> fields = load(file) instanceof Map<?, ?> top ? top : Map.of();
        if (fields.get("imu0") instanceof Map<?, ?> nested) {
            fields = nested;
        }
        return new ImuNoise(
                positive(file, fields, "gyroscope_noise_density"),
                positive(file, fields, "accelerometer_noise_density"),
                positive(file, fields, "gyroscope_random_walk"),
                positive(file, fields, "accelerometer_random_walk"));
    }

    private static String text(Path file) throws InputException {
        return SettingsText.read(file, FORM);
    }

    private static @Nullable Object load(Path file) throws InputException {
        String text = DIRECTIVE.matcher(text(file)).replaceFirst("#");
        LoaderOptions options = new LoaderOptions();
        options.setTagInspector(tag -> true);
        try {
            return new Yaml(new UnknownTagsAsText(options)).load(text);
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
            throw InputException.atLine(file.toString(), line, "not YAML: " + e.getProblem(), FORM);
        } catch (YAMLException | IllegalArgumentException | ClassCastException e) {
            throw InputException.inFile(file.toString(), "not YAML: " + e.getMessage(), FORM);
        }
    }

    private static double positive(Path file, Map<?, ?> fields, String name) throws InputException {
        Object field = fields.get(name);
        String text = field instanceof Number || field instanceof String ? field.toString() : "";
        try {
            double value = Double.parseDouble(TWO_READINGS.matcher(text).matches() ? text : text.replace(',', '.'));
            if (value >= 1e-12 && value <= 1e6) {
                return value;
            }
        } catch (NumberFormatException e) {
            // It is reported below, like a number out of range.
        }
        String problem = field == null ? " is missing" : " is not a number from 1e-12 to 1e6";
        throw InputException.inFile(file.toString(), name + problem, FORM);
    }

    /** Passes over values such as an {@code !!opencv-matrix}. No tag ever makes an object of a class. */
    private static final class UnknownTagsAsText extends SafeConstructor {
        UnknownTagsAsText(LoaderOptions options) {
            super(options);
            yamlConstructors.put(null, new AbstractConstruct() {
                @Override
                public Object construct(Node node) {
                    return node.getTag().getValue();
                }
            });
        }
    }
}
