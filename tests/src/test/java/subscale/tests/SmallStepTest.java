package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warning that the transient τ has stopped stabilising. */
class SmallStepTest {
    private static final String ADVICE = "method.tau = \"element-vector\"";

    /** The mesh and the velocity of Hsu et al.'s front. */
    private static final String SCALAR = """
            mesh = { box = [[0, 1], [0, 1]], elements = [20, 20], degree = 1 }
            physics = { model = "advection-diffusion", velocity = ["cos(pi/4)", "sin(pi/4)"], diffusivity = 1e-6 }
            boundary.default.scalar = 0
            initial.scalar = "sin(pi*x)*sin(pi*y)"
            solver.kernels = "plain"
            output.fields = false
            """;

    private static final String FLOW = """
            mesh = { box = [[0, 1], [-1, 1]], elements = [4, 4], periodic = ["x"] }
            physics = { viscosity = 1e-4, force = [0.003, 0] }
            boundary.default.type = "wall"
            solver.kernels = "plain"
            output.fields = false
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                    scalar; false; time.step=0.025 time.end=0.05
                    scalar; false; time.step=0.025 time.end=0.001
                    scalar; false; time.step=1e-4 time.end=2e-4 method.tau=steady
                    scalar; false; time.step=1e-4 time.end=2e-4 method.tau=element-vector
                    scalar; false; time.step=0.00625 time.end=0.0125 physics.diffusivity=1
                    flow;   true;  time.step=0.00625 time.end=0.0125 initial.velocity=['1-y^2',0]
                    flow;   false; time.step=0.1 time.end=0.2 initial.velocity=['1-y^2',0]
                    flow;   false; time.courant=0.2 time.end=0.1 initial.velocity=['1-y^2',0]
                    flow;   false; time.step=0.1 time.end=1.6
                    flow;   false; time.step=0.1 time.end=0.2 physics.force=[0,0]
                    flow;   true;  time.step=1e-5 time.end=2e-5
                    """)
    void warnsOnlyOfAStepThatIsTooSmall(String model, boolean warns, String settings) {
        Run run = Run.of(folder, 1, model.equals("flow") ? FLOW : SCALAR, settings.split(" "));
        assertThat(run.log().contains(ADVICE)).isEqualTo(warns);
        assertThat(run.summary().containsKey("small_step_from")).isEqualTo(warns);
    }

    /** Without diffusion the share is C/√(1 + C²) at the Courant number C. */
    @Test
    void aResumedRunIsWarnedOnceAndTheVerdictSaysSo() {
        Path output =
                Run.of(folder, 2, SCALAR, "time.step=0.025", "time.end=0.025").folder();
        Run.resume(output, 3, SCALAR, "time.step=0.00625", "time.end=0.05");
        Run run = Run.resume(output, 1, SCALAR, "time.step=0.00625", "time.end=0.075", "output.report=true");
        assertThat(run.log()).containsOnlyOnce(ADVICE).contains("Step too small");
        assertThat((double) run.summary().get("small_step_tau_share"))
                .isCloseTo(0.125 / Math.hypot(1, 0.125), within(1e-6));
        assertThat(output.resolve("report.html")).content().contains("Step too small", "element-vector");
    }
}
