package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Meshes and conditions at the edges of what a case may ask for. The solver and the ranks must not matter. */
class UnusualCasesTest {
    private static final String BOX = """
            [mesh]
            box = [[0, 1], [0, 1], [0, 1]]
            elements = [3, 4, 2]
            degree = 2
            [physics]
            viscosity = 0.01
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["sin(2*pi*y) + 0.3", "cos(2*pi*z)*sin(2*pi*x)", "0.5*sin(2*pi*(x+y))"]
            [time]
            step = 0.05
            end = 0.1
            [solver]
            tolerance = 1e-11
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mesh.periodic=['x','z']; mesh.degree=6",
                "mesh.periodic=['x','y','z']; mesh.degree=5; physics.viscosity=0",
                "mesh.periodic=['y','z']; mesh.degree=[1,3,2]; mesh.stretch.x=2",
                "mesh.periodic=['x','y']; mesh.elements=[1,1,5]; boundary.default.type=slip",
                "mesh.periodic=['x','z']; mesh.degree=3; mesh.continuity=0; mesh.elements=[2,2,2]",
                "mesh.periodic=['x','z']; mesh.stretch.x=1; physics.bulk_velocity=0.5",
                "mesh.periodic=['x','z']; time.step=50; time.end=100; physics.force=[0.01,0,0]",
                "mesh.periodic=['x','z']; time.step=1e-7; time.end=2e-7",
                "mesh.periodic=['x','z']; boundary.ymax.velocity=['sin(5*t)*sin(2*pi*x)',0,'t']",
                "boundary.ymax.velocity=[1,0,0]; initial.velocity=[0,0,0]; mesh.degree=1; time.step=1; time.end=2",
                "boundary.default.type=slip; mesh.degree=4",
            })
    void oneRankAndFiveWithSchwarzAgree(String overrides) {
        Run one = Run.of(folder, 1, BOX, overrides.split("; "));
        Run five = Run.of(folder, 5, BOX, (overrides + "; solver.preconditioner=schwarz").split("; "));
        assertThat(one.last("kinetic_energy")).isPositive();
        assertThat(List.of(one, five))
                .allSatisfy(run -> assertThat(run.summary()).containsEntry("failed_steps", 0L));
        assertThat(five.history("kinetic_energy")).containsExactly(one.history("kinetic_energy"), within(1e-9));
    }

    @Test
    void aFluidAtRestStaysAtRest() {
        Run run = Run.of(
                folder,
                2,
                BOX.replace("step = 0.05", "courant = 0.5"),
                "initial.velocity=[0,0,0]",
                "physics.force=[0,-9.81,0]");
        assertThat(run.last("kinetic_energy")).isLessThan(1e-20);
        assertThat(run.last("time")).isEqualTo(0.1);
    }

    @Test
    void theUnitsOfLengthDoNotMatter() {
        Run metres = Run.of(folder, 2, BOX, "boundary.ymax.velocity=[1,0,0]", "initial.velocity=[0,0,0]");
        Run microns = Run.of(
                folder,
                2,
                BOX,
                "boundary.ymax.velocity=[1e-4,0,0]",
                "initial.velocity=[0,0,0]",
                "mesh.box=[[0,1e-4],[0,1e-4],[0,1e-4]]",
                "physics.viscosity=1e-10");
        assertThat(microns.last("kinetic_energy") * 1e8)
                .isCloseTo(metres.last("kinetic_energy"), withinPercentage(1e-4));
    }
}
