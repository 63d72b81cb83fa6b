package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The parts of a run that dynamic fine scales reach only on equal-order spaces. */
class DynamicScalesTest {
    @TempDir
    Path folder;

    /** For a constant scalar its equation is the flow's continuity equation, if both have the same u′. */
    @Test
    void aUniformScalarStaysUniform() {
        Run run = Run.of(
                folder,
                2,
                TinyChannel.CASE,
                "method.formulation=vmsd",
                "physics.diffusivity=0.001",
                "initial.scalar=2",
                "statistics.start=0",
                TinyChannel.endAt(3));
        assertThat(run.last("small_scale_energy")).isGreaterThan(1e-6);
        assertThat(run.last("scalar_min")).isCloseTo(2, within(1e-8));
        assertThat(run.last("scalar_max")).isCloseTo(2, within(1e-8));
    }

    /** The four quarters share one workspace, and each must still save and get back its own fine scales. */
    @Test
    void resumesOnPatchesThatAreAlike() {
        String toml = """
                mesh.annulus.elements = [8, 3]
                physics.viscosity = 0.01
                method.formulation = "vmsd"
                boundary.default.type = "wall"
                initial.velocity = ["sin(x + 2*y)", "exp(x/2)"]
                time = { step = 0.05, end = 0.15 }
                solver = { kernels = "plain", tolerance = 1e-10 }
                output.fields = false
                """;
        double unbroken = Run.of(folder, 1, toml).last("small_scale_energy");
        Path half = Run.of(folder, 1, toml, "time.end=0.1").folder();
        assertThat(Run.resume(half, 1, toml).last("small_scale_energy")).isCloseTo(unbroken, within(1e-8 * unbroken));
    }

    @Test
    void aLaminarPipeHasPoiseuillesFriction() {
        Run run = Run.of(folder, 2, """
                [mesh]
                periodic = ["z"]
                [mesh.pipe]
                elements = [16, 4, 1]
                [physics]
                viscosity = 0.1
                force = [0, 0, 0.4]
                [method]
                formulation = "vmsd"
                [boundary.default]
                type = "wall"
                [initial]
                velocity = [0, 0, "1 - x^2 - y^2"]
                [time]
                step = 0.5
                end = 1
                [solver]
                kernels = "plain"
                [statistics]
                every_steps = 1
                """);
        assertThat(run.result("statistics", "friction_factor") * run.result("statistics", "re_bulk"))
                .isCloseTo(64, within(0.1));
    }
}
