package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exact solutions on mapped, swept, revolved, split and fitted meshes, on three ranks. */
class OwnShapesFlowTest {
    private static final String DIFFUSION = """
            physics = { model = "advection-diffusion", diffusivity = 1 }
            boundary.default.scalar = "FIELD"
            exact.scalar = "FIELD"
            time.steady = true
            solver = { tolerance = 1e-10, kernels = "plain" }
            output.fields = false
            """;

    /** The Taylor–Green vortices solve the steady equations under the force 2νu, in any domain. */
    private static final String VORTICES = """
            [mesh]
            box = [[100, "100 + 2*pi"], [0, 1]]
            elements = [8, 4]
            periodic = ["x"]
            map = ["x + 0.2*y*sin(x)", "y + 0.2*cos(x)*(1 - y)"]
            [physics]
            viscosity = 1
            force = ["2*sin(x)*cos(y)", "-2*cos(x)*sin(y)"]
            [boundary.default]
            type = "wall"
            velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
            [exact]
            velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
            [time]
            steady = true
            [solver]
            kernels = "plain"
            [output]
            fields = false
            """;

    @TempDir
    Path folder;

    /** The fields are harmonic. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            box=[[0,'2*pi'],[0,1]], elements=[16,4], periodic=['x'], map=['x','y+0.2*cos(x)*(1-y)'], \
                boundaries={a='(y<1e-9)*(x>2)'} | exp(y)*sin(x) | 0
            airfoil={naca='4412', angle=5, far_field=2, trailing_edge='blunt', \
                elements=[16,8,4]} | exp(y/4)*sin(x/4) | 1
            airfoil={topology='O', far_field=2, elements=[24,8,4]} | exp(y/4)*sin(x/4) | 1
            sweep={path=[{arc=60,radius=3,roll=20}], radius='1+s/9', elements=[8,2,2]} | exp(y/2)*sin(x/2)+z | 0
            sphere={far_field=1, elements=[4,6,3]} | exp(y/2)*sin(x/2)+z | 1
            """)
    void convergesAtDegreePlusOne(String keys, String field, int refine) {
        String toml = "mesh = { " + keys + " }\n" + DIFFUSION.replace("FIELD", field);
        double coarse = Run.of(folder, 1, toml, "mesh.refine=" + refine).error("scalar");
        assertThat(Math.log(coarse
                                / Run.of(folder, 3, toml, "mesh.refine=" + (refine + 1))
                                        .error("scalar"))
                        / Math.log(2))
                .isGreaterThan(2.75);
    }

    @Test
    void aFlowCrossesTheSeamOfAMappedBox() {
        double coarse = Run.of(folder, 1, VORTICES, "mesh.refine=1").error("velocity");
        assertThat(Math.log(coarse
                                / Run.of(folder, 3, VORTICES, "mesh.refine=2").error("velocity"))
                        / Math.log(2))
                .isGreaterThan(2.75);
    }

    @Test
    void aRunKeepsItsAirfoilFile() throws IOException {
        Files.writeString(
                folder.resolve("wing.dat"),
                IntStream.rangeClosed(0, 20)
                        .mapToObj(i -> Math.PI * i / 10)
                        .map(a -> (1 + Math.cos(a)) / 2 + " " + 0.04 * Math.sin(a) * (1 - Math.cos(a)))
                        .collect(Collectors.joining("\n", "A wing\n", "\n")));
        String toml = "mesh.airfoil = { file = 'wing.dat', elements = [16, 3, 3] }\n"
                + DIFFUSION.replace("FIELD", "x").replace("time.steady = true", "time = { step = 1, end = 1 }");
        Path run = Run.of(folder, 1, toml).folder();
        Files.delete(folder.resolve("wing.dat"));
        String stored = Files.readString(run.resolve("case.toml"))
                .replace("\"geometry-", "\"" + run.getFileName() + "/geometry-");
        assertThat(Run.resume(run, 3, stored, "time.end=2").history("time")).containsExactly(0, 1, 2);
    }
}
