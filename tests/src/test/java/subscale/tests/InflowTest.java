package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.Table;

class InflowTest {
    /** Air at 10 m/s towards −x, far from the origin. */
    private static final String STREAM = """
            mesh = { box = [[50, 50.1], [3, 4]], elements = [2, 40], periodic = ["y"] }
            physics.viscosity = 1.5e-5
            method.preset = "les"
            boundary.xmax = { velocity = [-10, 0], turbulence = { stresses = [0.25, 0.09, -0.1], length = 0.03 } }
            boundary.xmin.type = "outflow"
            initial.velocity = [-10, 0]
            time = { step = 0.002, end = 0.6 }
            statistics = { every_steps = 1, homogeneous = ["y"], fields = false }
            lines.along = { from = [50.1, 3.5], to = [50, 3.5], points = 2 }
            """;

    private static final String DUCT = """
            mesh = { box = [[0, 3], [1, 3]], elements = [6, 8] }
            physics.viscosity = 0.05
            boundary = { xmin.velocity = [1, 0], xmax.type = "outflow", default.type = "wall" }
            initial.velocity = [1, 0]
            time = { step = 0.2, end = 1.2 }
            solver.tolerance = 1e-9
            lines.inlet = { from = [0, 1], to = [0, 3], points = 5 }
            probes.inlet = [0, 1.7]
            """;

    @TempDir
    Path folder;

    @Test
    void eddiesHaveTheGivenStressesAndCarryNoFlux() {
        Table line = Run.of(folder, 1, STREAM).table("statistics/lines/along.csv");
        assertThat(line.column("u_mean")[0]).isCloseTo(-10, within(1e-9));
        assertThat(line.column("u_rms")[0]).isCloseTo(0.5, withinPercentage(8));
        assertThat(line.column("v_rms")[0]).isCloseTo(0.3, withinPercentage(8));
        assertThat(line.column("uv")[0]).isCloseTo(-0.1, withinPercentage(15));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {intensity=0.2,length=0.4} | boundary.xmin.velocity=["1 + t", 0]
            {intensity=0.2,length=0.4} | method.formulation=glsdd
            {recycle=2} | boundary.xmin.weak=true
            """)
    void anInflowIsTheSameOnAnyRanksAndAcrossAResume(String turbulence, String variant) {
        String set = "boundary.xmin.turbulence=" + turbulence;
        double[] whole =
                Run.of(folder, 1, DUCT, set, variant).table("probes.csv").column("inlet_u");
        Run resumed =
                Run.resume(Run.of(folder, 3, DUCT, set, variant, "time.end=0.6").folder(), 2, DUCT, set, variant);
        assertThat(resumed.table("probes.csv").column("inlet_u")).containsExactly(whole, within(1e-7));
        assertThat(Math.abs(whole[6] - whole[2])).isGreaterThan(0.01);
    }

    @Test
    void aRecycledLaminarInflowBecomesPoiseuilleFlowAtTheGivenFlux() {
        Run run = Run.of(
                folder,
                3,
                DUCT,
                "boundary.xmin.velocity=[\"4/3*cos(pi*(y - 2)/2)^2\",0]",
                "boundary.xmin.turbulence={recycle=1.5}",
                "physics.viscosity=1",
                "time={step=0.5,end=30}");
        assertThat(run.table("lines/inlet.csv").column("u"))
                .containsExactly(new double[] {0, 0.75, 1, 0.75, 0}, within(2e-3));
    }

    @Test
    void aProfileInWallUnitsGivesTheMeanAndIsKeptInTheCase() throws IOException {
        Path file = folder.resolve("profile.csv");
        Files.writeString(
                file,
                "My channel, second run\r\ny,y+,u_plus,u_plus_error,u_rms_plus,v_rms_plus,uv_plus\r\n"
                        + "0,0,0,0,0,0,0\r\n1,2,10,NaN,1e-6,1e-6,0");
        String toml =
                DUCT.replace("xmin.velocity = [1, 0]", "xmin.turbulence = { profile = \"profile.csv\", length = 0.4 }");
        Run first = Run.of(folder, 1, toml, "mesh.degree=1", "time.end=0.4");
        Files.delete(file);
        Run resumed =
                Run.resume(first.folder(), 2, Files.readString(first.folder().resolve("case.toml")), "time.end=0.6");
        assertThat(resumed.table("lines/inlet.csv").column("u"))
                .containsExactly(new double[] {0, 0.5, 1, 0.5, 0}, within(1e-5));
    }

    /** The inflow has an energy of 0.3 over this domain. Without the outlet's damping the run blows up. */
    @Test
    void underResolvedEddiesLeaveThroughLongElements() {
        Run run = Run.of(folder, 1, """
                mesh.step = { inlet_height = 2, upstream = 0, downstream = 8, elements = [1, 10, 8, 10], finest = 0.03 }
                physics.viscosity = 1e-4
                method.preset = "les"
                boundary.inlet.velocity = ["tanh(10*(y - 1))", "0.2*sin(2*t)*sin(pi/2*(y - 1))"]
                boundary.outlet.type = "outflow"
                boundary.top.type = "slip"
                boundary.default.type = "wall"
                time.end = 20
                """);
        assertThat(Arrays.stream(run.history("kinetic_energy")).max().orElseThrow())
                .isBetween(0.25, 0.4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {recycle=4} | only 3.000 long
            {intensity=0.1} | length: missing
            {length=0.1} | give intensity, stresses or profile
            {stresses=[1,1,2],length=0.1} | no velocity has these stresses
            {profile="none.csv",length=0.1} | no such file
            """)
    void refuses(String turbulence, String cause) {
        assertThatThrownBy(() -> Run.of(folder, 1, DUCT, "boundary.xmin.turbulence=" + turbulence))
                .hasMessageContaining(cause);
    }
}
