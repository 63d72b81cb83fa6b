package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** The channel's forces, statistics and starts on div-conforming spaces and with dynamic fine scales. */
class ConformingChannelTest {
    /** Poiseuille flow in a channel of half-height 2, which quadratics hold exactly: u_τ = 0.2 and Re_τ = 4. */
    private static final String LAMINAR = """
            [mesh]
            box = [[0, 3], [1, 5], [0, 2]]
            elements = [3, 5, 2]
            periodic = ["x", "z"]
            stretch = { y = 1.2 }
            [physics]
            viscosity = 0.1
            force = [0.02, 0, 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["0.1*(4 - (y-3)^2)", 0, 0]
            [time]
            step = 0.5
            end = 1
            [solver]
            tolerance = 1e-10
            kernels = "plain"
            [statistics]
            every_steps = 1
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"glsdd", "vmsd"})
    void laminarStatisticsAndWallStressesAreExact(String formulation) {
        Run run = Run.of(folder, 3, LAMINAR, "method.formulation=" + formulation);
        Table profile = Table.readCsv(run.folder().resolve("statistics.csv"));
        double[] parabola =
                Arrays.stream(profile.column("y_plus")).map(y -> y - y * y / 8).toArray();
        assertThat(profile.column("u_plus")).containsExactly(parabola, within(1e-9));
        assertThat(run.history("re_tau")).containsOnly(new double[] {4}, within(1e-9));
        assertThat(run.result("statistics", "stress_imbalance")).isLessThan(1e-9);
        for (String name : List.of("ymin", "ymax")) {
            Table wall = Table.readCsv(run.folder().resolve("walls/" + name + ".csv"));
            assertThat(wall.column("shear_x")).hasSize(6).containsOnly(new double[] {0.04}, within(1e-9));
            assertThat(wall.column("area")).containsOnly(new double[] {1}, within(1e-12));
        }
    }

    /** The force stirs a steady flow that the mesh does not resolve, and that slips along the weak walls. */
    @ParameterizedTest
    @ValueSource(strings = {"glsdd", "vmsd"})
    void stressesBalanceInASteadyStirredFlow(String formulation) {
        Run run = Run.of(
                folder,
                2,
                LAMINAR,
                "method.formulation=" + formulation,
                "mesh.box=[[0, '2*pi'], [-1, 1]]",
                "mesh.elements=[5, 4]",
                "mesh.periodic=['x']",
                "physics.viscosity=0.5",
                "physics.force=['1 + 8*y^2*sin(x)', '8*y*cos(x + 1)']",
                "initial.velocity=[0, 0]",
                "boundary.default.weak=true",
                "time.rho_infinity=0",
                "time.step=2",
                "time.end=50",
                "statistics.start=50");
        assertThat(run.result("statistics", "stress_imbalance")).isLessThan(1e-8);
        assertThat(run.last("small_scale_energy")).isGreaterThan(1e-6);
    }

    /** The spectra come from the coefficients and the moments from the kernels, both at the knots. */
    @Test
    void theSpectraSumToTheVariances() {
        Run run = Run.of(
                folder,
                3,
                TinyChannel.CASE,
                "method.formulation=glsdd",
                TinyChannel.endAt(1),
                "statistics.start=0.01",
                "statistics.every_steps=1",
                "statistics.spectra_heights=[1]");
        StatisticsFile file = StatisticsFile.read(run.folder().resolve("statistics.h5"));
        for (String field : List.of("u", "v", "w", "p")) {
            double rms = file.main().column(field + "_rms_plus")[2];
            assertThat(Arrays.stream(file.tables().get("spectrum_x_0").column(field + field))
                            .sum())
                    .isCloseTo(rms * rms, withinPercentage(1e-6));
        }
    }

    @Test
    void theWallShearClosesTheMomentumBalance() {
        Run run = Run.of(
                folder,
                2,
                TinyChannel.CASE,
                "method.spaces=div-conforming",
                TinyChannel.endAt(3),
                "time.rho_infinity=1");
        assertThat(Math.pow(run.last("re_tau") * 0.01, 2)).isCloseTo(run.last("driving_force"), within(1e-8));
    }

    /** Cubics hold the div-conforming quadratics if they are C¹, so there and back again loses nothing. */
    @Test
    void aStartFromOtherSpacesKeepsTheVelocity() {
        String carried = TinyChannel.CASE.replace("preset = \"turbulent-channel\"", "");
        String end = TinyChannel.endAt(1);
        Run first = Run.of(folder, 1, TinyChannel.CASE, "method.formulation=glsdd", end, "boundary.default.weak=true");
        Run cubic = Run.of(
                folder,
                3,
                carried,
                from(first),
                end,
                "mesh.degree=3",
                "mesh.continuity=1",
                "boundary.default.weak=true",
                "checkpoint.keep=2");
        assertThat(cubic.history("kinetic_energy")[0]).isCloseTo(first.last("kinetic_energy"), within(1e-10));
        String start = "initial.from='" + RunFolder.at(cubic.folder()).checkpoint(0) + "'";
        Run back = Run.of(folder, 2, carried, start, end, "method.formulation=glsdd");
        assertThat(back.history("kinetic_energy")[0]).isCloseTo(first.last("kinetic_energy"), within(1e-9));
    }

    private static String from(Run run) {
        return "initial.from='" + run.folder() + "'";
    }
}
