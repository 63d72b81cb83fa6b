package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.BadInputException;
import subscale.simulation.Registry;

/** Typed transport systems against exact solutions and published values. */
class TransportTest {
    /** a = sin(2x + y) and b = cos(x − y), with a flux and a Robin condition on xmax. */
    private static final String MANUFACTURED = """
            [mesh]
            box = [[0, 1], [0, 1]]
            elements = [8, 8]
            [physics]
            model = "transport"
            unknowns = ["a", "b"]
            Ax = [["b", 0], [1, 0]]
            Ay = [[0, "a"], [0, "a"]]
            Kxx = [["1 + b^2", 0], [0, 0.5]]
            Kxy = [[0, 0.3], [0, 0]]
            Kyy = [[1, 0], [0, 0.5]]
            S1 = [["-b", 0], ["a", 0]]
            S0 = ["2*@B*@C + @A*@S + 4*@B*@S*@C + (5 + 4*@B^2 + @B)*@A - 0.3*@B", "2*@C + @A*@S + @B - @A^2"]
            [boundary]
            default = { a = "@A", b = "@B" }
            xmax = { a_flux = "2*(1 + @B^2)*@C + 0.3*@S", b_flux = "3*(@B - b) - 0.5*@S" }
            [exact]
            a = "@A"
            b = "@B"
            [time]
            steady = true
            [output]
            fields = false
            """.replace("@A", "sin(2*x + y)")
            .replace("@B", "cos(x - y)")
            .replace("@C", "cos(2*x + y)")
            .replace("@S", "sin(x - y)");

    /** A potential that follows its boundary values at once, and a charge that integrates it. */
    private static final String CHARGING = """
            [mesh]
            box = [[0, 1], [0, 1], [0, 1]]
            elements = [3, 2, 2]
            [physics]
            model = "transport"
            unknowns = ["q", "phi"]
            A0 = [[1, 0], [0, 0]]
            Kxx = [[0, 0], [0, 1]]
            Kyy = [[0, 0], [0, 1]]
            Kzz = [[0, 0], [0, 1]]
            S1 = [[0, 1], [0, 0]]
            [boundary.default]
            phi = "t*(x + z)"
            [exact]
            q = "t^2*(x + z)/2"
            phi = "t*(x + z)"
            [time]
            step = 0.25
            end = 1
            rho_infinity = 1
            [solver]
            tolerance = 1e-12
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({
        "1, diagonal, false",
        "1, transport-equivalent, true",
        "2, diagonal, true",
        "2, transport-equivalent, false",
        "3, diagonal, false"
    })
    void aCoupledNonlinearSystemConvergesAtOrderDegreePlusOne(int degree, String tau, boolean capturing) {
        // Capturing acts at the extrema of b, and with linear elements takes finer meshes to fade.
        int coarse = degree == 1 && capturing ? 40 : 10;
        List<Run> runs = Stream.of(coarse, 2 * coarse)
                .map(n -> Run.of(
                        folder,
                        1,
                        MANUFACTURED,
                        "mesh.degree=" + degree,
                        "mesh.elements=[%d, %<d]".formatted(n),
                        "method.tau=" + tau,
                        "method.discontinuity_capturing=" + capturing))
                .toList();
        for (String unknown : List.of("a", "b")) {
            assertThat(Math.log(runs.get(0).error(unknown) / runs.get(1).error(unknown)) / Math.log(2))
                    .as(unknown)
                    .isGreaterThan(degree + 0.8);
        }
    }

    @Test
    void solvesOnCurvedPatches() {
        String ring = "mesh={annulus={inner_radius=0.5, outer_radius=1, elements=[%d, %d]}, degree=2}";
        String values = "boundary={default={a='sin(2*x + y)', b='cos(x - y)'}}";
        double coarse =
                Run.of(folder, 1, MANUFACTURED, ring.formatted(24, 4), values).error("a");
        double fine =
                Run.of(folder, 3, MANUFACTURED, ring.formatted(48, 8), values).error("a");
        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(2.8);
    }

    @Test
    void anUnknownWithoutARateTakesItsBoundaryValuesAtTheStageAndResumesOnOtherRanks() {
        Run half = Run.of(folder, 1, CHARGING, "time.end=0.5");
        Run run = Run.resume(half.folder(), 2, CHARGING);
        assertThat(run.last("time")).isEqualTo(1);
        assertThat(run.error("q")).isLessThan(1e-10);
        assertThat(run.error("phi")).isLessThan(1e-10);
    }

    @Test
    void aCourantNumberFollowsTheWavesOfASystem() {
        Run run = Run.of(folder, 1, """
        [mesh]
        box = [[0, 1], [0, 1]]
        elements = [16, 1]
        periodic = ["x", "y"]
        [physics]
        model = "transport"
        unknowns = ["p", "u"]
        A0 = [[1, 0], [0, 1]]
        Ax = [[0, 4], [1, 0]]
        [initial]
        p = "2*sin(2*pi*x)"
        u = "sin(2*pi*x)"
        [exact]
        u = "sin(2*pi*(x - 2*t))"
        [time]
        courant = 0.25
        end = 0.25
        """);
        assertThat(run.history("dt")[10]).isCloseTo(0.25 / 16 / 2, within(1e-12));
        assertThat(run.error("u")).isLessThan(0.01);
    }

    /** De Vahl Davis (1983) has 2.243 at a Rayleigh number of 10⁴. */
    @Test
    void naturalConvectionHasThePublishedNusseltNumberAndAReport() {
        Run run = Run.of(
                folder,
                2,
                Run.shipped("natural-convection"),
                "constants.Ra=1e4",
                "mesh.elements=[12, 12]",
                "lines.middle={from=[0, 0.5], to=[1, 0.5], points=21}",
                "output.report=true");
        assertThat(run.last("T_flux_xmin")).isCloseTo(2.243, withinPercentage(0.3));
        assertThat(run.last("T_flux_xmin") + run.last("T_flux_xmax")).isCloseTo(0, within(1e-2));
        assertThat(run.folder().resolve("report.html"))
                .content()
                .contains("Last T along the line middle", "T at iteration ");
    }

    @Test
    void aTypedFlowEqualsTheBuiltInOne() {
        String[] small = {"mesh.elements=[8, 8]", "constants.Re=100"};
        Run builtIn = Run.of(folder, 1, Run.shipped("cavity-transport"), small);
        Run typed = Run.of(
                folder,
                1,
                Run.shipped("cavity-transport"),
                small[0],
                small[1],
                "physics={model='transport', unknowns=['u','v','p'], A0=[[1,0,0],[0,1,0],[0,0,0]], "
                        + "Ax=[['u',0,1],[0,'u',0],[1,0,0]], Ay=[['v',0,0],[0,'v',1],[0,1,0]], "
                        + "Kxx=[['1/Re',0,0],[0,'1/Re',0],[0,0,0]], Kyy=[['1/Re',0,0],[0,'1/Re',0],[0,0,0]]}",
                "boundary={ymax={u=1, v=0}, default={u=0, v=0}}");
        assertThat(typed.last("kinetic_energy")).isCloseTo(builtIn.last("kinetic_energy"), withinPercentage(1e-6));
    }

    @Test
    void thePapersSwitchesStallAndSaySoWhereTheSmoothOnesConverge() {
        String cavity = Run.shipped("cavity-transport") + "[solver]\nmax_steady_iterations = 50\n";
        String[] method = {
            "mesh.elements=[12, 12]",
            "method={tau='transport-equivalent', discontinuity_capturing=true}",
            "method.smoothing=true"
        };
        assertThat(Run.of(folder, 1, cavity, method).last("residual")).isLessThan(1e-9);
        method[2] = "method.smoothing=false";
        assertThatThrownBy(() -> Run.of(folder, 1, cavity, method)).hasStackTraceContaining("The steady solve stalled");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            natural-convection | physics.Ax=[[1, 0], [0, 1]] | an entry for each of the 4 unknowns
            natural-convection | physics.S0=[0, 'Ra*Pr*theta', 0, 0] | theta
            natural-convection | physics.unknowns=['u', 'v', 'p', 'x'] | cannot name an unknown
            natural-convection | physics.Az=[[1]] | in 3D
            natural-convection | boundary.xmin={T=1, T_flux=1} | cannot be given together
            natural-convection | boundary.xmin.type=wall | no types of boundary
            natural-convection | method.tau=steady | transport-equivalent
            natural-convection | physics.pressures=['P2'] | is not an unknown
            oblique-shock | initial.temperature=0 | absolute temperature above 0
            oblique-shock | boundary.default.pressure=-1 | absolute pressure above 0
            oblique-shock | boundary.xmax.type=traction | has no traction
            oblique-shock | initial.preset=turbulent-channel | initial.preset
            cavity | method.discontinuity_capturing=true | transport systems
            """)
    void refusesBadSystems(String shipped, String override, String cause) {
        assertThatThrownBy(() ->
                        Registry.BUILT_IN.reader().parse("bad.toml", Run.shipped(shipped), folder, List.of(override)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
