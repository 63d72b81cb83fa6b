package subscale.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
                .layer("launcher")
                .definedBy("subscale.launcher..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("parallel")
                .mayOnlyAccessLayers("core")
                .whereLayer("io")
                .mayOnlyAccessLayers("core", "parallel")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("subscale.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "mpi.., subscale.parallel.comm",
        "mpjbuf.., subscale.parallel.comm",
        "io.jhdf.., subscale.io.hdf5",
        "org.objectweb.asm.., subscale.core.codegen",
        "org.jfree.., subscale.io.figure",
        "org.apache.batik.., subscale.io.figure",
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
