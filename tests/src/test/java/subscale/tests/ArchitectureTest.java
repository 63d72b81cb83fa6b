package subscale.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.form.Surface;
import subscale.core.physics.finescale.ConservativeScales;
import subscale.core.physics.finescale.SkewScales;
import subscale.core.solve.time.GeneralizedAlpha;
import subscale.io.casefile.Case;
import subscale.parallel.precondition.ModalType;
import subscale.parallel.precondition.Schwarz;
import subscale.parallel.precondition.split.SplitType;
import subscale.simulation.Registry;

/** Who may use what, checked on the classes in launcher.jar. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importLocations(List.of(Location.of(URI.create("jar:" + Program.JAR.toUri() + "!/subscale/"))));

    @Test
    void modulesDependOnlyOnThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("core")
                .definedBy("subscale.core..")
                .layer("parallel")
                .definedBy("subscale.parallel..")
                .layer("io")
                .definedBy("subscale.io..")
                .layer("simulation")
                .definedBy("subscale.simulation..")
                .layer("report")
                .definedBy("subscale.report..")
                .layer("launcher")
                .definedBy("subscale.launcher..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("parallel")
                .mayOnlyAccessLayers("core")
                .whereLayer("io")
                .mayOnlyAccessLayers("core", "parallel")
                .whereLayer("simulation")
                .mayOnlyAccessLayers("core", "parallel", "io")
                .whereLayer("report")
                .mayOnlyAccessLayers("core", "io")
                .check(CLASSES);
    }

    @Test
    void theLauncherIsSmallAndHoldsNoPhysics() throws IOException {
        classes()
                .that()
                .resideInAPackage("subscale.launcher..")
                .should()
                .resideInAnyPackage(
                        "subscale.launcher",
                        "subscale.launcher.cli",
                        "subscale.launcher.job",
                        "subscale.launcher.ranks",
                        "subscale.launcher.cluster")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("subscale.launcher..", "subscale.report..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..core.algebra..",
                        "..core.form..",
                        "..core.kernel..",
                        "..core.physics..",
                        "..parallel.operator..")
                .check(CLASSES);
        long lines = 0;
        try (Stream<Path> files = Files.walk(Program.ROOT.resolve("launcher/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                lines += Files.readAllLines(file).size();
            }
        }
        assertThat(lines).isLessThan(4500);
    }

    /** Neither can be written without test functions or derivatives. The solvers in between only project. */
    @Test
    void weakFormsAndBudgetTermsAreInCore() {
        String derivatives = "Field\\.(test|rate|gradient|jacobian|partial|along|laplacian|curl)\\(.*";
        noClasses()
                .that()
                .resideOutsideOfPackages("subscale.core..", "subscale.parallel..")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "a test function or a derivative is taken", access -> access.getTarget()
                                .getFullName()
                                .matches(".*form\\.(Level\\.TEST|" + derivatives + ")")))
                .orShould()
                .callConstructorWhere(DescribedPredicate.describe(
                        "a boundary term is made", call -> call.getTargetOwner().isEquivalentTo(Surface.class)))
                .check(CLASSES);
    }

    @Test
    void onlyTheRegistryNamesAFormulationOrASolver() {
        noClasses()
                .that()
                .resideOutsideOfPackages("subscale.core..", "subscale.parallel..")
                .and()
                .doNotBelongToAnyOf(Registry.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        ConservativeScales.class,
                        SkewScales.class,
                        GeneralizedAlpha.class,
                        Schwarz.class,
                        SplitType.class,
                        ModalType.class)
                .check(CLASSES);
    }

    @Test
    void thePartsOfARunGetTheirOwnSettingsAndNotTheCase() {
        noClasses()
                .that()
                .resideInAnyPackage("..simulation.(model|forcing|observe|statistics|duct|box)..", "subscale.report..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Case.class)
                .check(CLASSES);
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(CLASSES.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("subscale.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "mpi.., subscale.parallel.comm",
        "mpjbuf.., subscale.parallel.comm",
        "com.sun.jna.., subscale.parallel.comm",
        "io.jhdf.., subscale.io.hdf5",
        "org.objectweb.asm.., subscale.core.codegen",
        "org.jfree.., subscale.report.figure",
        "org.apache.batik.., subscale.report.figure",
        "picocli.., subscale.launcher.cli"
    })
    void aLibraryHasOneUser(String library, String user) {
        noClasses()
                .that()
                .resideOutsideOfPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void coreUsesNoFiles() {
        noClasses()
                .that()
                .resideInAPackage("subscale.core..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(nio\\.(file|channels)\\..*|net\\..*|io\\.(File.*|RandomAccessFile))")
                .check(CLASSES);
    }

    /** Generated code names the Vector API in strings, which a dependency check would not see. */
    @Test
    void onlyTheCodeGeneratorNamesTheVectorApi() throws IOException {
        try (JarFile jar = new JarFile(Program.JAR.toFile())) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().matches("subscale/(?!core/codegen/).*\\.class")) {
                    try (InputStream bytes = jar.getInputStream(entry)) {
                        String text = new String(bytes.readAllBytes(), StandardCharsets.ISO_8859_1);
                        assertThat(text.matches("(?s).*jdk.incubator.vector[./].*"))
                                .as(entry.getName())
                                .isFalse();
                    }
                }
            }
        }
    }

    @Test
    void theJarLeavesMpjToItsStarter() throws IOException {
        try (JarFile jar = new JarFile(Program.JAR.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName))
                    .noneMatch(name -> name.matches("(mpi|mpjbuf|mpjdev|xdev)/.*"));
        }
    }
}
