package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.History;
import subscale.io.output.Table;

/** A held flow rate, the turbulent start on any mesh, and the start of an extrusion from a plane flow. */
class TrippedStartTest {
    private static final String START = """
        [solver]
        kernels = "plain"
        tolerance = 1e-10
        [output]
        fields = false
        [time]
        step = 1e-3
        end = 0
        """;

    /** Water in a passage of 2 cm whose floor has a step of 1 cm, far from the origin, in two patches. */
    private static final String PASSAGE = """
        [mesh]
        refine = 2
        periodic = [["left", "right"]]
        [[mesh.patches]]
        points = [[100, 7], [100.03, 7.01], [100, 7.02], [100.03, 7.02]]
        [[mesh.patches]]
        points = [[100.03, 7.01], [100.08, 7], [100.03, 7.02], [100.08, 7.02]]
        [mesh.boundaries]
        left = [[1, "umin"]]
        right = [[2, "umax"]]
        [physics]
        viscosity = 1e-6
        flow_rate = 2e-3
        [boundary.default]
        type = "wall"
        [initial]
        preset = "turbulent"
        """ + START;

    private static final String RING = """
        [mesh]
        annulus = { elements = [8, 3] }
        [physics]
        viscosity = 0.01
        [boundary.inner]
        type = "wall"
        velocity = ["-y", "x"]
        [boundary.outer]
        type = "wall"
        [probes]
        a = [1.2, 0.9]
        """ + START;

    private static final String[] EXTRUDED = {
        "mesh.extrude={ z = [5, 7], elements = 4 }",
        "mesh.periodic=['z']",
        "boundary.inner.velocity=['-y', 'x', 0]",
        "probes.a=[1.2, 0.9, 5.3]"
    };

    @TempDir
    private Path folder;

    private static double probe(Run run, String column) {
        double[] values = History.read(run.folder().resolve("probes.csv")).column(column);
        return values[values.length - 1];
    }

    private static String[] with(String[] some, String... more) {
        return Stream.concat(Stream.of(some), Stream.of(more)).toArray(String[]::new);
    }

    @Test
    void theFlowRatePassesANarrowSection() {
        Run run = Run.of(
                folder,
                2,
                PASSAGE.replace("preset = \"turbulent\"", ""),
                "mesh.refine=4",
                "physics.viscosity=1e-3",
                "time.steady=true",
                "lines.gap={ from = [100.05, 7.006], to = [100.05, 7.02], points = 401 }");
        double[] u = Table.readCsv(run.folder().resolve("lines/gap.csv")).column("u");
        assertThat(Arrays.stream(u).sum() * 0.014 / 400).isCloseTo(2e-3, withinPercentage(0.1));
    }

    @Test
    void theStartIsTheSameOnAnyRanksAndFollowsItsSeed() {
        String[] extruded = {
            "mesh.extrude={ z = [3, 3.02], elements = 4 }",
            "mesh.periodic=[['left', 'right'], 'z']",
            "physics.flow_rate=4e-5",
            "probes.a=[100.07, 7.01, 3.003]"
        };
        Run one = Run.of(folder, 1, PASSAGE, extruded);
        Run three = Run.of(folder, 3, PASSAGE, extruded);
        Run other = Run.of(folder, 1, PASSAGE, with(extruded, "initial.seed=2"));
        assertThat(one.last("bulk_velocity")).isCloseTo(2e-3 / 0.015, withinPercentage(1e-4));
        assertThat(Math.abs(probe(one, "a_w"))).isBetween(1e-4, 0.1);
        assertThat(probe(three, "a_w")).isCloseTo(probe(one, "a_w"), within(1e-7));
        assertThat(three.last("kinetic_energy")).isCloseTo(one.last("kinetic_energy"), withinPercentage(1e-4));
        assertThat(probe(other, "a_w")).isNotCloseTo(probe(one, "a_w"), within(1e-4));
    }

    /** Without walls the energy of the eddies is 3/2 (0.1 × 2)², to the scatter of a few waves on a coarse mesh. */
    @ParameterizedTest
    @ValueSource(strings = {"rbvms", "galerkin"})
    void aGivenVelocityIsPerturbed(String formulation) {
        Run run = Run.of(
                folder,
                1,
                """
            [mesh]
            box = [[0, 1], [0, 1]]
            elements = 48
            periodic = ["x", "y"]
            [physics]
            viscosity = 1e-3
            [initial]
            velocity = [2, 0]
            """ + START,
                "initial.preset=turbulent",
                "initial.intensity=0.1",
                "method.formulation=" + formulation);
        assertThat(run.last("kinetic_energy") - 2).isCloseTo(0.04, withinPercentage(30));
    }

    @Test
    void aPlaneFlowFillsItsExtrusionAndCanBeTripped() {
        Run plane = Run.of(folder, 1, RING, "time.steady=true");
        String[] from = with(EXTRUDED, "initial.from='" + plane.folder().getFileName() + "'");
        Run filled = Run.of(folder, 3, RING, from);
        assertThat(probe(filled, "a_u")).isCloseTo(probe(plane, "a_u"), within(1e-10));
        assertThat(probe(filled, "a_w")).isZero();
        assertThat(filled.last("kinetic_energy")).isCloseTo(plane.last("kinetic_energy"), withinPercentage(1e-6));

        Run tripped = Run.of(folder, 1, RING, with(from, "initial.preset=turbulent"));
        assertThat(Math.abs(probe(tripped, "a_w"))).isGreaterThan(1e-3);
        assertThat(tripped.last("kinetic_energy")).isCloseTo(plane.last("kinetic_energy"), withinPercentage(10));
        assertThatThrownBy(() -> Run.of(
                        folder, 1, RING, "initial.from='" + filled.folder().getFileName() + "'"))
                .hasMessageContaining("that run is 3D, and this case is 2D");
    }

    @Test
    void aMovingWallDragsTheStartAlong() {
        Run run = Run.of(folder, 2, RING, "initial.preset=turbulent", "initial.intensity=0");
        assertThat(Math.hypot(probe(run, "a_u"), probe(run, "a_v"))).isCloseTo(0.5, within(0.05));
        assertThatThrownBy(() -> Run.of(folder, 1, RING, "initial.preset=turbulent", "boundary.inner.velocity=[0, 0]"))
                .hasMessageContaining("finds no speed");
    }
}
