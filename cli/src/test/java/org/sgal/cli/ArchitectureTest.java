package org.sgal.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.calibration.Calibrator;
import org.sgal.io.GraphFile;
import org.sgal.io.UpdateStream;
import org.sgal.recordings.Recording;
import org.sgal.solvers.Diagnosis;
import org.sgal.solvers.GaussNewton;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.LinearSystem;
import org.sgal.solvers.Marginalization;
import org.sgal.solvers.Marginals;
import org.sgal.solvers.Replay;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.Solver;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.sgal");
    private static final JavaClasses LIBRARY =
            ALL.that(resideInAPackage("org.sgal.cli..").negate());

    /** The public classes that put a module's internals together. */
    private static final Class<?>[] FACADES = {
        LevenbergMarquardt.class, GaussNewton.class, Solver.class, Smoother.class, Replay.class, Marginals.class,
        Marginalization.class, LinearSystem.class, Diagnosis.class, GraphFile.class, UpdateStream.class, Recording.class
    };

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("graph")
                .definedBy("org.sgal.lie..", "org.sgal.graph..")
                .layer("factors")
                .definedBy("org.sgal.factors..")
                .layer("solvers")
                .definedBy("org.sgal.solvers..")
                .layer("serialization")
                .definedBy("org.sgal.io..")
                .layer("recordings")
                .definedBy("org.sgal.recordings..")
                .layer("pipelines")
                .definedBy("org.sgal.calibration..", "org.sgal.simulation..")
                .layer("cli")
                .definedBy("org.sgal.cli..")
                .whereLayer("graph")
                .mayNotAccessAnyLayer()
                .whereLayer("factors")
                .mayOnlyAccessLayers("graph")
                .whereLayer("solvers")
                .mayOnlyAccessLayers("graph")
                .whereLayer("serialization")
                .mayOnlyAccessLayers("graph", "factors")
                .whereLayer("recordings")
                .mayOnlyAccessLayers("graph", "serialization")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .ensureAllClassesAreContainedInArchitecture()
                .check(ALL);
    }

    /**
     * An internal package may use the public value types of its module, such as its options, exceptions and codes. So
     * those edges are left out here, and the next test keeps them away from the facades.
     */
    @Test
    void packagesFormNoCycle() {
        slices().matching("org.sgal.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage("..internal.."), resideOutsideOfPackage("..internal.."))
                .check(ALL);
    }

    @Test
    void internalsUseNoFacade() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.sgal.io.internal..", "org.sgal.recordings.internal..", "org.sgal.solvers.internal..")
                .should()
                .dependOnClassesThat(belongToAnyOf(FACADES))
                .check(ALL);
        noClasses()
                .that()
                .resideInAPackage("org.sgal.calibration.internal..")
                .should()
                .dependOnClassesThat(belongToAnyOf(Calibrator.class))
                .check(ALL);
    }

    @Test
    void aClassNameHasOneMeaning() {
        Map<String, List<String>> byName = ALL.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().endsWith("-info"))
                .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
        assertEquals(
                List.of(),
                byName.values().stream().filter(names -> names.size() > 1).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"graph", "factors", "solvers", "serialization", "recordings", "pipelines"})
    void aLibraryNamesNoFlagOfTheCommandLine(String module) throws IOException {
        Pattern flag = Pattern.compile("\"[^\"\\n]*(?<![\\w-])--(?!add-modules|csv)[a-z]{2}");
        try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertFalse(flag.matcher(Files.readString(file)).find(), file.toString());
            }
        }
    }

    @Test
    void theCommandLineNeedsOnlyThePublicApi() {
        noClasses()
                .that()
                .resideInAPackage("org.sgal.cli..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.sgal..internal.."))
                .check(ALL);
    }

    @Test
    void librariesPrintNothingAndNeverExit() {
        GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(LIBRARY);
        noClasses()
                .should()
                .callMethod(System.class, "exit", int.class)
                .orShould()
                .callMethod(Runtime.class, "exit", int.class)
                .orShould()
                .callMethod(Runtime.class, "halt", int.class)
                .check(LIBRARY);
    }

    @Test
    void librariesHaveNoGlobalVariables() {
        // protoc 3 does not mark its descriptor final.
        JavaClasses handWritten =
                LIBRARY.that(resideInAPackage("org.sgal.io.internal.schema").negate());
        noFields().that().areStatic().should().notBeFinal().check(handWritten);
    }
}
