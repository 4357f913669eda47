package org.sgal.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.sgal");
    private static final JavaClasses LIBRARY =
            ALL.that(resideInAPackage("org.sgal.cli..").negate());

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

    /** Internal packages may use the value types of their module's public package, so those form no edge. */
    @Test
    void thePackagesOfSerializationFormNoCycle() {
        slices().matching("org.sgal.(**)")
                .should()
                .beFreeOfCycles()
                .check(ALL.that(resideInAPackage("org.sgal.io.internal..")));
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
