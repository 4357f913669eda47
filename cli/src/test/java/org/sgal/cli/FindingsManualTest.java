package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Finding;

/** Holds docs/findings.md to the codes of all modules. */
class FindingsManualTest {
    private static final List<Finding.Code> CODES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.sgal").stream()
                    .filter(type -> type.isEnum() && type.isTopLevelClass() && type.isAssignableTo(Finding.Code.class))
                    .flatMap(type -> Arrays.stream(type.reflect().getEnumConstants()))
                    .map(Finding.Code.class::cast)
                    .toList();

    @Test
    void theManualListsEveryCodeWithItsSeverity() throws IOException {
        List<String> listed = Pattern.compile("(?m)^\\| `(\\w+)` \\| ([a-z, ]+) \\| \\S")
                .matcher(Files.readString(Path.of("../docs/findings.md")))
                .results()
                .map(row -> row.group(1) + " " + row.group(2))
                .sorted()
                .toList();
        List<String> declared = CODES.stream()
                .map(code -> code.id() + " " + code.severity().name().toLowerCase(Locale.ROOT)
                        + (code.losesData() ? ", loss" : ""))
                .sorted()
                .toList();
        assertFalse(declared.isEmpty());
        assertEquals(declared, listed);
    }
}
