package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Slot;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.simulation.Registry;

/** Forces that use the fields, rotation and buoyancy. */
class BodyForcesTest {
    private static final String QUARTER = """
            [mesh]
            refine = 2
            [[mesh.patches]]
            degree = [1, 2]
            points = [[1, 0], [2, 0], [1, 1], [2, 2], [0, 1], [0, 2]]
            weights = [1, 1, "sqrt(0.5)", "sqrt(0.5)", 1, 1]
            """;

    /** Takes the exact fields, which are also the boundary values. */
    private static final String STEADY = """
            [boundary.default]
            %1$s
            [exact]
            %1$s
            """;

    private static final String CHANNEL = """
            [mesh]
            box = [[0, "2*pi"], [-1, 1]]
            elements = [10, 8]
            periodic = ["x"]
            [physics]
            viscosity = 0.001
            diffusivity = 0.001
            [boundary.default]
            type = "slip"
            scalar = "y"
            [initial]
            velocity = ["1 + 0.6*sin(2*x)*y*(1-y^2)", "0.3*(1-y^2)^2*cos(2*x)"]
            scalar = "y"
            [time]
            end = 4
            """;

    /** Each of its rates is several times that of a step of 0.25. */
    private static final String STIFF =
            "method.preset=les time.step=0.25 physics.buoyancy=[0,100] physics.rotation=[0,0,1.5] "
                    + "physics.force=['-50*(x>4)*(x<5)*(u-1)','-50*(x>4)*(x<5)*v']";

    @TempDir
    private Path folder;

    private static String[] quick(String overrides) {
        return ("solver.kernels=plain output.fields=false " + overrides).strip().split(" +");
    }

    private Run run(String toml, String overrides) {
        return Run.of(folder, 1, toml, quick(overrides));
    }

    private void assertThirdOrder(String toml, String overrides, String... fields) {
        Run coarse = run(toml, "time.steady=true " + overrides);
        Run fine = run(toml, "time.steady=true mesh.refine=3 " + overrides);
        for (String field : fields) {
            assertThat(Math.log(coarse.error(field) / fine.error(field)) / Math.log(2))
                    .as(field)
                    .isGreaterThan(2.75);
        }
    }

    @Test
    void theEkmanLayerConvergesAtDegreePlusOne() {
        String layer = """
                [mesh]
                box = [[0, 1], [0, 3], [0, 1]]
                elements = [3, 4, 3]
                periodic = ["x", "z"]
                [physics]
                viscosity = 0.1
                rotation = [0, 0.1, 0]
                """ + STEADY.formatted("velocity = ['exp(-y)*cos(y)', 0, 'exp(-y)*sin(y)']");
        assertThat(run(layer, "time.steady=true").error("velocity")
                        / run(layer, "time.steady=true mesh.elements=[3,8,3]").error("velocity"))
                .isGreaterThan(Math.pow(2, 2.75));
    }

    /** u_θ = 1/r², and the pressure bears the Coriolis force. The root is written in both ways. */
    @Test
    void aSwirlUnderQuadraticDragConvergesAtDegreePlusOne() {
        assertThirdOrder(
                QUARTER + """
                [physics]
                viscosity = 0.5
                rotation = [0, 0, 2]
                force = ["-1.5*(u^2+v^2)^0.5*u", "-1.5*sqrt(u^2+v^2)*v"]
                """ + STEADY.formatted("velocity = ['-y/(x^2+y^2)^1.5', 'x/(x^2+y^2)^1.5']")
                        + "pressure = '-1/(4*(x^2+y^2)^2) - 4/sqrt(x^2+y^2)'",
                "",
                "velocity",
                "pressure");
    }

    /** Prandtl's layer beside a hot wall in a stratified fluid. */
    @ParameterizedTest
    @ValueSource(strings = {"rbvms", "galerkin"})
    void theBuoyancyLayerConvergesAtDegreePlusOne(String formulation) {
        assertThirdOrder(
                QUARTER + """
                [physics]
                viscosity = 0.5
                diffusivity = 0.5
                buoyancy = [0, 1]
                stratification = "y"
                """ + STEADY.formatted("velocity = [0, 'exp(-x)*sin(x)']\nscalar = 'y + exp(-x)*cos(x)'")
                        + "pressure = 'y^2/2'",
                "method.formulation=" + formulation,
                "velocity",
                "scalar",
                "pressure");
    }

    /** A scalar that diffuses on a rational patch keeps the error of quadrature. */
    @ParameterizedTest
    @CsvSource({
        "method.preset=les, 0, tanh(3*x+4*y-6), 1e-25",
        "method.formulation=glsdd, 0.001, 300+0.6*x+0.8*y, 1e-18"
    })
    void aStratifiedFluidStaysAtRest(String method, double diffusivity, String scalar, double energy) {
        String resting = QUARTER + """
                [physics]
                viscosity = 0.001
                diffusivity = %s
                buoyancy = [0.6, 0.8]
                [boundary.default]
                type = "wall"
                scalar = "%2$s"
                [initial]
                scalar = "%2$s"
                [time]
                step = 0.3
                end = 1.2
                """.formatted(diffusivity, scalar);
        assertThat(run(resting, method).last("kinetic_energy")).isLessThan(energy);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rbvms", "glsdd"})
    void theBudgetHoldsTheWorkOfBuoyancyAndRotationDoesNone(String formulation) {
        Run run = run(
                CHANNEL,
                "time.step=0.1 time.steps=3 time.rho_infinity=1 solver.tolerance=1e-11 output.energy_budget=true "
                        + "physics.rotation=[0,0,3] physics.buoyancy=[0,4] method.formulation=" + formulation);
        assertThat(run.last("buoyancy_work")).isLessThan(-0.01).isCloseTo(run.last("power_input"), within(1e-12));
        assertThat(run.last("energy_defect"))
                .isCloseTo(
                        run.last("created_by_convection")
                                + run.last("created_by_viscosity")
                                + run.last("created_by_time"),
                        within(1e-10));
        double[] mean = run.history("scalar_mean");
        assertThat((mean[3] - mean[2]) / 0.1 * 4 * Math.PI)
                .isCloseTo(run.last("scalar_flux_ymin") + run.last("scalar_flux_ymax"), within(1e-9));
    }

    @Test
    void cheapStepsFollowStiffForcesOnAnyRanksAndAcrossAResume() {
        Run cheap = run(CHANNEL, STIFF);
        Run converged = run(CHANNEL, STIFF + " solver.tolerance=1e-8");
        // The waves start with an energy of 0.02 beside the stream's 0.5.
        assertThat(cheap.last("kinetic_energy")).isCloseTo(converged.last("kinetic_energy"), within(1e-3));
        assertThat(cheap.log()).contains("split");
        assertThat(Arrays.stream(cheap.history("residuals")).skip(3).average().orElseThrow())
                .isLessThan(4);
        Run resumed = Run.resume(run(CHANNEL, STIFF + " time.steps=7").folder(), 1, CHANNEL, quick(STIFF));
        assertThat(resumed.last("kinetic_energy")).isEqualTo(cheap.last("kinetic_energy"));
        assertThat(Run.of(folder, 3, CHANNEL, quick(STIFF)).last("kinetic_energy"))
                .isCloseTo(cheap.last("kinetic_energy"), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            physics.force=['1-1000*u','-1000*v']
            physics.rotation=[0,0,500]
            physics.buoyancy=[0,1e6]
            physics.source=-1000*scalar
            """)
    void theFirstStepFromRestFollowsTheRateOfAForce(String force) {
        Run run = run(CHANNEL, "initial.velocity=[0,0] mesh.elements=4 time.courant=0.5 time.steps=1 " + force);
        assertThat(run.last("dt")).isCloseTo(0.5 / 1000, within(1e-9));
    }

    @Test
    void theStressBalanceOfAPipeHoldsAForceThatVaries() {
        Run run = run("""
                [mesh]
                periodic = ["z"]
                pipe = { length = 1, elements = [8, 4, 1] }
                [physics]
                viscosity = 1
                force = [0, 0, "8*(x^2+y^2)"]
                [boundary.wall]
                type = "wall"
                [initial]
                velocity = [0, 0, "(1 - (x^2+y^2)^2)/2"]
                [time]
                step = 0.5
                end = 0.5
                [statistics]
                start = 0
                """, "");
        // The stress is r³ times that on the wall, and the force makes up the rest of r.
        Table balance = StatisticsFile.read(run.folder().resolve("statistics.h5"))
                .tables()
                .get("stress_balance");
        double[] exact = Arrays.stream(balance.column("y"))
                .map(y -> 1 - y - Math.pow(1 - y, 3))
                .toArray();
        assertThat(balance.column("force_plus")).containsExactly(exact, within(0.01));
    }

    /** A drag in one half makes the profile lopsided, and nothing fluctuates. */
    @Test
    void theBalancesOfAChannelHoldItsDrag() {
        Run run = run(
                CHANNEL.replace("slip", "wall") + "[statistics]\nstart = 20\nevery_steps = 1",
                "mesh.elements=[3,8] physics.viscosity=1 physics.force=['2-20*(y<0)*u',0] "
                        + "initial.velocity=[0,0] time.step=0.5 "
                        + "time.end=22 time.rho_infinity=0 solver.tolerance=1e-10");
        StatisticsFile file = StatisticsFile.read(run.folder().resolve("statistics.h5"));
        assertThat(file.scalars().get("stress_imbalance")).isLessThan(1e-8);
        assertThat(file.tables().get("stress_balance").column("force_plus")[2]).isNotCloseTo(0, within(0.01));
        assertThat(Arrays.stream(file.main().column("u_rms_plus"))).allMatch(rms -> rms < 1e-6);
        assertThat(Arrays.stream(file.tables().get("budget_lower").column("force_work")))
                .allMatch(work -> Math.abs(work) < 1e-8);
        assertThat(file.tables().get("upper").column("u_plus")[2])
                .isGreaterThan(2 * file.tables().get("lower").column("u_plus")[2]);
    }

    @Test
    void fluidThatEntersAnOpenBoundaryBringsTheStratification() {
        Run run = run("""
                [mesh]
                box = [[0, 1], [0, 1]]
                elements = [4, 2]
                [physics]
                viscosity = 0.1
                diffusivity = 0.001
                buoyancy = [0, 1e-6]
                stratification = 3
                [boundary]
                xmin = { pressure = 0 }
                xmax = { velocity = [1, 0] }
                default = { type = "slip" }
                [initial]
                velocity = [1, 0]
                """, "boundary.xmax.flux=0 time.step=0.25 time.end=4");
        assertThat(run.last("scalar_mean")).isCloseTo(3, within(0.01));
    }

    @Test
    void aHeldFlowRateOvercomesADrag() {
        Run run = run(
                CHANNEL,
                "mesh.elements=3 initial.velocity=[1,0] time.step=1 physics.bulk_velocity=1 "
                        + "physics.force=['-7*u',0]");
        assertThat(run.last("driving_force")).isCloseTo(7, within(1e-2));
    }

    private Case parse(String overrides) {
        return Registry.BUILT_IN.reader().parse("test", CHANNEL, folder, List.of(quick("time.step=1 " + overrides)));
    }

    @Test
    void aConstantWinsOverAFieldOfItsName() {
        Vec force = parse("constants.u=3 constants.p=2 physics.force=['u*p','v']")
                .physics()
                .forceInFlow(2);
        assertThat(force.get(0).value()).isEqualTo(6);
        assertThat(force.get(1).symbols()).containsExactly(new Slot(Level.STATE, 1, Derivative.VALUE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            physics.force=['p',0] | cannot use the pressure
            physics.force=['w',0] | a 2D case has no w
            physics.rotation=[1,0,0] | can rotate only about z
            physics.stratification=y | needs physics.buoyancy
            physics.buoyancy=[0,1] physics.stratification=y+x | may vary only along physics.buoyancy
            physics.buoyancy=[1,0] physics.stratification=x | normal to every periodic direction
            """)
    void badInputIsRefused(String overrides, String reason) {
        assertThatThrownBy(() -> parse(overrides))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}
